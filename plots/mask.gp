# S-parameters of lanes or channels against a limit, whose failing side is shaded. A solid limit
# is judged; a dashed one only guides the eye between the marked frequencies. Crosstalk has a panel
# for NEXT and one for FEXT. Groups that end in a number belong to that panel.
lo(group) = exists(group . '_first') ? value(group . '_first') : 0
hi(group) = exists(group . '_last') ? value(group . '_last') : -1
own(group) = sprintf('%s_%d', group, panel)
once(group, i, words) = i == lo(group) ? words : ''
crowd(group, i, words) = once(group, i, sprintf('%d more, %s', hi(group) - lo(group) + 1, words))
name_of(i) = panel == 0 ? label(i) : label(i)[1:strlen(label(i)) - strlen(' NEXT')]
entry(i) = note(i) eq '' ? name_of(i) : sprintf('%s (%s)', name_of(i), note(i))
misses(i) = note(i)[1:1] eq '-'
# A margin is written above and to the right of its point, or opposite if it is under a floor.
side(i) = misses(i) && !(is_ceiling > 0) ? -1 : 1
forbidden = is_ceiling > 0 ? y_high : y_low

set xrange [x_low / 1e9 : x_high / 1e9]
set yrange [y_low : y_high]
set grid front
if (exists('half_rate')) { set arrow 1 front }
top = from_top(head_pixels)
pitch = (top - 42.0 / canvas_height) / (last_panel - first_panel + 1)
# The key is placed by hand, as panels share it and gnuplot would split it into columns.
panel = int(first_panel)
letters = 20
do for [i = lo(own('named')):hi(own('named'))] {
    letters = strlen(entry(i)) > letters ? strlen(entry(i)) : letters
}
edge = 1 - (70 + 7.0 * letters) / canvas_width
set rmargin at screen edge
set key at screen edge + 0.01, screen top left top horizontal maxcols 1 spacing 1.15
set format x ''
if (last_panel > first_panel) { set multiplot }

do for [panel = int(first_panel):int(last_panel)] {
    set tmargin at screen top - (panel - first_panel) * pitch
    set bmargin at screen top - (panel - first_panel + 1) * pitch + 20.0 / canvas_height
    set ylabel value(own('terms')) . ' (dB)'
    if (panel == last_panel) {
        set format x '%g'
        set xlabel 'frequency (GHz)' offset 0, 0.5
    }
    plot for [i = lo('guide'):hi('guide')] data index i using ($1 / 1e9):2:(forbidden) \
             with filledcurves fillstyle solid noborder linecolor rgb '#fff3f1' notitle, \
         for [i = lo('mask'):hi('mask')] data index i using ($1 / 1e9):2:(forbidden) \
             with filledcurves fillstyle solid noborder linecolor rgb '#ffdedb' notitle, \
         for [i = lo('bands'):hi('bands')] data index i using ($1 / 1e9):2 \
             with filledcurves closed fillstyle solid noborder \
             linecolor rgb i == lo('bands') ? '#cfe3d4' : '#c6cbd3' title note(i), \
         for [i = lo(own('others')):hi(own('others'))] data index i using ($1 / 1e9):2 \
             with lines linewidth 0.8 linecolor rgb '#dd8a84' \
             title crowd(own('others'), i, 'not passing'), \
         for [i = lo(own('passing')):hi(own('passing'))] data index i using ($1 / 1e9):2 \
             with lines linewidth 0.8 linecolor rgb '#8c959f' \
             title crowd(own('passing'), i, 'passing'), \
         for [i = lo(own('named')):hi(own('named'))] data index i using ($1 / 1e9):2 \
             with lines linewidth 1.8 linecolor rgb colour(i - lo(own('named'))) title entry(i), \
         for [i = lo('mask'):hi('mask')] data index i using ($1 / 1e9):2 \
             with lines linewidth 2 linecolor rgb red title once('mask', i, label(i)), \
         for [i = lo('guide'):hi('guide')] data index i using ($1 / 1e9):2 \
             with lines linewidth 1.5 dashtype (7, 5) linecolor rgb red title label(i), \
         for [i = lo('limits'):hi('limits')] data index i using ($1 / 1e9):2:(0):(y_low - $2) \
             with vectors nohead linewidth 3 linecolor rgb red notitle, \
         for [i = lo('limits'):hi('limits')] data index i using ($1 / 1e9):2 \
             with points pointtype 9 pointsize 1.4 linecolor rgb red title label(i), \
         for [i = lo('limits'):hi('limits')] data index i \
             using ($1 / 1e9):(y_low):(sprintf('%.3g dB', $2)) \
             with labels left offset 0.6, 1.7 textcolor rgb red notitle, \
         for [i = lo(own('judged')):hi(own('judged'))] data index i using ($1 / 1e9):2 \
             with points pointtype 6 pointsize 1.4 linewidth 2 linecolor rgb ink \
             title once(own('judged'), i, label(i)), \
         for [i = lo(own('judged')):hi(own('judged'))] data index i using ($1 / 1e9):2:(note(i)) \
             with labels center font bold_font textcolor rgb misses(i) ? red : ink \
             offset side(i) * (1.5 + 0.5 * strlen(note(i))), side(i) * 0.7 notitle, \
         for [i = lo('judged_2'):hi('judged_2')] keyentry \
             with points pointtype 6 pointsize 1.4 linewidth 2 linecolor rgb ink title label(i), \
         NaN notitle
    unset label
    unset key
}
if (last_panel > first_panel) { unset multiplot }
