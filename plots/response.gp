# The link's response over frequency, with and without its equalisers.
set xlabel 'frequency (GHz)'
set ylabel 'differential gain, transmitter to receiver (dB)'
set xrange [x_low / 1e9 : x_high / 1e9]
set yrange [y_low : y_high]

plot data index after_first using ($1 / 1e9):2 \
         with lines linewidth 2 linecolor rgb colour(0) title label(after_first), \
     for [i = before_first:before_last] data index i using ($1 / 1e9):2 \
         with lines linewidth 1.4 dashtype (6, 4) linecolor rgb grey title label(i)
