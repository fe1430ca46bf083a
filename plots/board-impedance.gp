# The differential impedance of a board's tracks along each lane.
set xlabel 'along the lane from ' . start_name . ' (mm)'
set ylabel 'differential impedance (ohm)'
set xrange [0:*]
set yrange [*<85:115<*]
plot for [i = lanes_first:lanes_last] data index i using ($1 * 1e3):2 \
         with lines linewidth 1.6 linecolor rgb colour(i - lanes_first) title label(i)
