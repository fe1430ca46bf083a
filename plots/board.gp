# A link on its board's outline. The third column is the copper layer, and 0 lifts the pen; for a
# finding it is the finding's number.
lane(n) = value(sprintf('lane_%d_first', int(n)))
set size ratio -1
set xrange [left:right]
set yrange [lower:upper]
set xlabel 'x (mm)'
set ylabel 'y (mm)'
set rmargin at screen 0.78
set key at screen 0.79, screen from_top(72) left top
unset grid
set label from_name at from_x, from_y center offset 0, 1.2 front font heading_font textcolor rgb ink
set label to_name at to_x, to_y center offset 0, 1.2 front font heading_font textcolor rgb ink

set multiplot
plot for [i = outline_first:outline_last] data index i using 1:($3 > 0 ? $2 : NaN) \
         with lines linewidth 1.5 linecolor rgb grey notitle, \
     for [n = 0:int(lanes) - 1] data index lane(n) using 1:($3 > 1 ? $2 : NaN) \
         with lines linewidth 1 dashtype (4, 2) linecolor rgb colour(n) notitle, \
     for [i = vias_first:vias_last] data index i using 1:2 \
         with points pointtype 6 pointsize 0.4 linecolor rgb ink title 'via', \
     for [i = findings_first:findings_last] data index i using 1:2 \
         with points pointtype 6 pointsize 1.6 linewidth 2 linecolor rgb red title 'finding', \
     for [i = findings_first:findings_last] data index i \
         using 1:2:($3 <= most_numbered ? sprintf('%d', int($3)) : '') \
         with labels left offset 1, 0.6 textcolor rgb red notitle, \
     for [n = 0:int(lanes) - 1] data index lane(n) using 1:($3 == 1 ? $2 : NaN) \
         with lines linewidth 1.2 linecolor rgb colour(n) title label(lane(n))
if (inset) {
    unset label
    unset key
    unset tics
    unset border
    unset xlabel
    unset ylabel
    set lmargin at screen 0.8
    set rmargin at screen 0.98
    set tmargin at screen 0.4
    set bmargin at screen 0.1
    set xrange [*:*]
    set yrange [*:*] reverse
    set autoscale noextend
    plot data index outline_first using 1:($3 > 0 ? $2 : NaN) with lines linecolor rgb grey, \
         for [n = 0:int(lanes) - 1] data index lane(n) using 1:($3 > 0 ? $2 : NaN) \
             with lines linewidth 0.6 linecolor rgb colour(n)
}
unset multiplot
