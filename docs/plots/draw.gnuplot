# Draws the SVG files in this folder from its tables. Run it through scripts/plots.

set terminal svg size 820,440 font "Helvetica,13" background "white" noenhanced
set datafile separator tab
set key outside right top Left reverse spacing 1.3 autotitle columnhead
set grid linecolor "gray80"
set border 3
set tics nomirror
set xlabel "vertices, n"

colours = "#0072b2 #d55e00 #009e73 #cc79a7 #e69f00 #56b4e9 #000000 #777777 #882255 #44aa99 #999933"
points = "7 5 9 11 13 6 4 8 10 12 2"
do for [i = 1:words(colours)] {
  set linetype i linecolor rgb word(colours, i) linewidth 2 pointtype int(word(points, i)) pointsize 0.6
}

set output "figure-4.svg"
set title "Iterations on the worst case"
set logscale xy
set ylabel "iterations"
plot [8:1000] "worst-case.tsv" using "vertices":"first_formed" with points linetype 1 \
       title "value iteration forms the cycle", \
     ((x + 2) / 3 - 1)**2 + 3 linetype 1 linewidth 1 title "(k - 1)² + 3, for n = 3k - 2", \
     "worst-case.tsv" using "vertices":"history_walk_iterations" with points linetype 2 \
       title "history-walk has the mean", \
     2 * x linetype 2 linewidth 1 title "2n"

# Exponents are slopes of least-squares lines through logarithms.
unset logscale
stats "random.tsv" using (log(log($1))):(log($3)) name "length" nooutput
stats "random.tsv" using (log(log($1))):(log($6)) name "formed" nooutput

set output "figure-6a.svg"
set title "Two-out-edge graphs: averages, with their standard errors"
set logscale x
set ylabel "edges, or iterations"
plot [20:130000] [0:] "random.tsv" using 1:3:4 with yerrorbars linetype 1 title "optimal cycle's length", \
     exp(length_intercept) * log(x)**length_slope linetype 1 linewidth 1 \
       title sprintf("fit: (log n)^%.1f", length_slope), \
     "random.tsv" using 1:5 with linespoints linetype 1 linewidth 1 dashtype 2 pointtype 6 title "median", \
     "random.tsv" using 1:6:7 with yerrorbars linetype 2 title "first formation", \
     exp(formed_intercept) * log(x)**formed_slope linetype 2 linewidth 1 \
       title sprintf("fit: (log n)^%.1f", formed_slope), \
     "random.tsv" using 1:8 with linespoints linetype 2 linewidth 1 dashtype 2 pointtype 4 title "median"

solvers = "find-in-policy find-in-history value-iteration augmented phased howard auto yto " \
        . "history-walk full-history karp"
rows_of(name) = sprintf("< awk 'NR == 1 || $1 == \"%s\"' solvers.tsv", name)
array exponent[words(solvers)]
unset logscale
do for [i = 1:words(solvers)] {
  stats rows_of(word(solvers, i)) using (log($2)):(log($4)) nooutput
  exponent[i] = STATS_slope
}

set output "figure-6b.svg"
set title "CPU time of one solve on two-out-edge graphs, with the fitted power of n"
set logscale xy
set ylabel "milliseconds"
plot [200:80000] for [i = 1:words(solvers)] rows_of(word(solvers, i)) using 2:($4 * 1000) \
       with linespoints linetype i linewidth (i <= 2 ? 3 : 1) \
       title sprintf("%s, n^%.2f", word(solvers, i), exponent[i])

set output "memory.svg"
set title "Peak heap memory beyond the graph, on two-out-edge graphs"
set ylabel "megabytes"
plot [200:12000] for [i = 11:9:-1] rows_of(word(solvers, i)) using 2:($5 / 1e6) \
       with linespoints linetype 12 - i title word(solvers, i)

# The scale table of the performance page, whose rows start with a number of vertices.
scale = "< awk -F'|' -v OFS='\\t' 'BEGIN { print \"n\" } /^#/ { inside = /# Scale$/ } " \
      . "inside && /^[|] [0-9]+ [|]/ { print $2, $4, $7, $8 }' ../performance.md"
per_edge(milliseconds, n) = milliseconds * 1e6 / (2 * n)

set output "scale.svg"
set title "Time for each edge of a two-out-edge graph, on one thread"
unset logscale y
set ylabel "nanoseconds"
set format x "%.0e"
curves = "'whole solve' 'one plain sweep' 'verify'"
plot [7e3:1.4e7] [0:] for [i = 1:3] scale using 1:(per_edge(column(i + 1), $1)) \
       with linespoints linetype i title word(curves, i)

# The README's chart. A graph on which no other library is right has no row in speed.tsv.
stats [*:*] [*:*] "speed.tsv" using (log($2)):(log($3)) name "speed" nooutput
set terminal svg size 820,(130 + 20 * speed_records) font "Helvetica,13" background "white" noenhanced
set output "speed.svg"
set title "Speed-up over LEMON or Boost.Graph, whichever is faster on that graph"
set xlabel "speed-up, on a logarithmic scale"
set format x "%g×"
set xtics (1, 2, 5, 10, 20, 50, 100, 200, 500, 1000)
unset ylabel
set key above
plot [1:exp(speed_max_x) * 1.5] [speed_records - 0.4:-0.6] \
     "speed.tsv" using 2:0:ytic(1) with points linetype 1 pointsize 0.9 \
       title sprintf("integers: geometric mean %.0f×", exp(speed_mean_x)), \
     "speed.tsv" using 3:0 with points linetype 2 pointtype 4 pointsize 0.8 \
       title sprintf("doubles: geometric mean %.0f×", exp(speed_mean_y))
