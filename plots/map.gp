# The verdict at each pair of values of two keys, with the tightest margin where there is room.
set xlabel x_title
set ylabel y_title
set xrange [-0.5 : x_levels - 0.5]
set yrange [-0.5 : y_levels - 0.5]
set xtics ()
set ytics ()
do for [i = 0:int(x_levels) - 1:int(x_step)] { set xtics add (value(sprintf('x_level_%d', i)) i) }
do for [i = 0:int(y_levels) - 1:int(y_step)] { set ytics add (value(sprintf('y_level_%d', i)) i) }
set lmargin -1
set tics font small_font
unset grid

has_room = x_levels <= 14 && y_levels <= 20
if (!has_room) { unset label 3 }
# A cell of a pixel or two could be missed, so each that does not pass then gets a mark too.
is_fine = x_levels > 160 || y_levels > 90
half = has_room ? 0.48 : 0.5
# Light against dark, so that the map also reads in grey.
fill(i) = i == pass_first && i <= pass_last ? '#b7ebc2' : \
          i == fail_first && i <= fail_last ? '#ee7f79' : \
          i == incomplete_first && i <= incomplete_last ? '#f5d76e' : '#afb8c1'

plot for [i = pass_first:incomplete_last] data index i using 1:2:(half):(half) \
         with boxxyerror fillstyle solid noborder linecolor rgb fill(i) title label(i), \
     for [i = fail_first:(is_fine ? incomplete_last : -1)] data index i using 1:2 \
         with points pointtype 5 pointsize 0.45 linecolor rgb fill(i) notitle, \
     for [i = fail_first:(is_fine ? fail_last : -1)] data index i using 1:2 \
         with points pointtype 5 pointsize 0.45 linecolor rgb fill(i) notitle, \
     for [i = pass_first:(has_room ? incomplete_last : -1)] data index i \
         using 1:2:(valid(3) ? sprintf('%+.1f', $3) : '') with labels font small_font \
         textcolor rgb ink notitle, \
     NaN notitle
