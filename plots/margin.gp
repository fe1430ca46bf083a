# Margins against one varied key: a line for each close check, and a mark for the tightest.
# Failures are drawn last, so that nothing covers one.
set xlabel x_title
set ylabel 'margin (dB)'
set xrange [x_low : x_high]
set yrange [y_low : y_high]
if (exists('x_levels')) {
    set xtics ()
    do for [i = 0:int(x_levels) - 1:int(x_step)] { set xtics add (value(sprintf('x_level_%d', i)) i) }
}
set object rectangle from graph 0, graph 0 to graph 1, first 0 behind \
    fillstyle solid noborder fillcolor rgb '#ffebe9'
set arrow from graph 0, first 0 to graph 1, first 0 nohead linewidth 1.5 linecolor rgb red
size = dots > 60 ? 0.45 : 0.9

plot for [i = checks_first:checks_last] data index i using 1:2 \
         with lines linewidth 1.8 linecolor rgb colour(i - checks_first) title label(i), \
     for [i = pass_first:pass_last] data index i using 1:2 \
         with points pointtype 7 pointsize size linecolor rgb '#1a7f37' title label(i), \
     for [i = incomplete_first:incomplete_last] data index i using 1:2 \
         with points pointtype 6 pointsize size linecolor rgb '#9a6700' title label(i), \
     for [i = off_scale_first:off_scale_last] data index i using 1:2 \
         with points pointtype 2 + 2 * (i - off_scale_first) pointsize 0.9 linewidth 2 \
         linecolor rgb label(i)[1:4] eq 'fail' ? red : ink title label(i), \
     for [i = fail_first:fail_last] data index i using 1:2 \
         with points pointtype 11 pointsize 1.4 * size linecolor rgb red title label(i), \
     NaN notitle
