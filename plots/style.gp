# The look that all plots share. With `noenhanced`, ^, _ and @ in a name are plain letters.
canvas_width = 900
if (!exists('canvas_height')) { canvas_height = 500 }
if (kind eq 'png') {
    if (strstrt(GPVAL_TERMINALS, ' pngcairo ') == 0) {
        exit error 'this gnuplot cannot draw PNG; use SVG, or install a full gnuplot'
    }
    set terminal pngcairo size canvas_width, canvas_height noenhanced font 'sans,11' \
        pointscale 1.6 dashlength 2 background 'white'
    heading_font = 'sans Bold,13'
    bold_font = 'sans Bold,11'
    small_font = 'sans,10'
} else {
    set terminal svg size canvas_width, canvas_height dynamic noenhanced font 'sans-serif,15' \
        background 'white'
    heading_font = 'sans-serif Bold,17'
    bold_font = 'sans-serif Bold,15'
    small_font = 'sans-serif,13'
}
if (exists('picture')) { set output picture }
set datafile separator comma

ink = '#24292f'
grey = '#6e7781'
red = '#cf222e'
# After Okabe and Ito: these stay distinct to colour-blind readers.
palette = '#0072b2 #e69f00 #009e73 #cc79a7 #56b4e9 #8c564b #7f7f7f #6f42c1'
colour(n) = word(palette, int(n) % words(palette) + 1)
shorten(s) = strlen(s) <= 36 ? s : s[1:18] . '...' . s[strlen(s) - 14:strlen(s)]
# gnuplot asks for a title even in a loop over no curves.
label(i) = (name = sprintf('label_%d', int(i)), exists(name) ? shorten(value(name)) : '')
note(i) = (name = sprintf('note_%d', int(i)), exists(name) ? value(name) : '')
known(x) = x == x
from_top(pixels) = 1 - pixels / real(canvas_height)

set label 1 heading at screen 0.02, from_top(24) left font heading_font textcolor rgb ink
set label 2 caption at screen 0.02, from_top(48) left font small_font textcolor rgb ink
head_pixels = 72
if (exists('remark')) {
    set label 3 remark at screen 0.02, from_top(67) left font small_font textcolor rgb grey
    head_pixels = exists('half_rate') ? 100 : 90 # room for that line's label
}
set tmargin at screen from_top(head_pixels)
set lmargin at screen 0.115
set border 3 linecolor rgb grey
set tics nomirror out scale 0.5 textcolor rgb ink
set grid linetype 1 linewidth 0.6 linecolor rgb '#d8dee4'
set key outside right top Left reverse samplen 2 spacing 1.3 font small_font textcolor rgb ink
set style line 100 linewidth 1 dashtype (4, 4) linecolor rgb grey

if (exists('half_rate')) {
    set arrow 1 from half_rate / 1e9, graph 0 to half_rate / 1e9, graph 1 nohead linestyle 100
    words = sprintf('half the rate, %.4g GHz', half_rate / 1e9)
    # Above the frame, where no curve or limit can cross it.
    if (half_rate > 0.35 * x_high) {
        set label words at half_rate / 1e9, graph 1 right offset 0.5, 0.5 front font small_font
    } else {
        set label words at half_rate / 1e9, graph 1 left offset -0.5, 0.5 front font small_font
    }
}
