# To draw it again, run in this folder: gnuplot tdr.gp
set encoding utf8
data = 'tdr.csv'
picture = 'tdr.svg'
kind = "svg"
