/** Scripts with their results. test/peers holds them against the Tcl in OpenSTA. */
export const SCRIPTS = [
  [
    'list [expr 7/2] [expr -7/2] [expr 7/2.] [expr 2**3**2] [expr {-7 % 3}] [expr {1 << 4 | 3 & ~1}]',
    '3 -4 3.5 512 2 18',
  ],
  [
    'list [expr max(1, 2.0)] [expr min(1, 2.5)] [expr round(-2.5)] [expr ceil(1.2)] [expr 0x10] [expr 1e3]',
    '2.0 1 -3 2.0 16 1000.0',
  ],
  ['expr {[info exists nothing] && $nothing > 1 ? "a b" : "c d"}', 'c d'],
  [
    'set s "a b"; list [expr {$s eq "a b"}] [expr {"b" in $s}] [expr {"10" == 10.0}] [expr {$s < "b"}]',
    '1 1 1 1',
  ],
  [
    'set l [list {b a} y {}]; list [llength $l] [lindex $l 0] [lindex $l 0 end] "<$l>"',
    '3 {b a} a {<{b a} y {}>}',
  ],
  ['llength {a "b c" {d {e f}} g\\ h}', '4'],
  ['set l {}; lappend l {a b} c; concat $l {d e} [lrange {1 2 3 4} 1 end-1]', '{a b} c d e 2 3'],
  [
    'list [lreplace {a b c} 1 1 x y] [linsert {a b} end c] [lreverse {1 2}] [lassign {1 2 3} p q] $q',
    '{a x y c} {a b c} {2 1} 3 2',
  ],
  [
    'list [lsearch {ab cd} c*] [lsearch -all -inline -not {ab cd ae} a*] [lsearch -exact {a* b} ab]',
    '1 cd -1',
  ],
  [
    'list [lsort -integer -decreasing {9 10 1}] [lsort -unique {b a b}] [lsort -dictionary {r10 r9}]',
    '{10 9 1} {a b} {r9 r10}',
  ],
  [
    'set t 0; for {set i 0} {$i < 9} {incr i} { if {$i == 2} continue; if {$i == 5} break; incr t $i }; set t',
    '8',
  ],
  ['set n 0; while {[incr n 2] < 7} {}; set n', '8'],
  ['set r {}; foreach {a b} {1 2 3} c {x y z} { append r "$a$b$c," }; set r', '12x,3y,z,'],
  ['lmap x {1 2 3} { if {$x == 2} continue; expr {$x * $x} }', '1 9'],
  ['proc f {a {b 2} args} { return [list $a $b $args] }; list [f 1] [f 1 3 4 5]', '{1 2 {}} {1 3 {4 5}}'],
  ['proc fact n { expr {$n < 2 ? 1 : $n * [fact [expr $n - 1]]} }; fact 6', '720'],
  ['set g 1; set h 1; proc p {} { global g; incr g; set h 5; incr ::h 2 }; p; list $g $h', '2 3'],
  ['proc put {name} { upvar $name v; set v(k) 4; uplevel 1 {set w 5} }; put table; list $table(k) $w', '4 5'],
  [
    'array set m {a 1 b 2}; unset m(a); set i b; list [array names m] $m($i) [array size m] [info exists m]',
    'b 2 1 1',
  ],
  [
    'set d [dict create a 1]; dict set d b c 2; list [dict get $d b c] [dict keys $d] [dict exists $d z]',
    '2 {a b} 0',
  ],
  ['switch -glob -- clk_b { rst* {list 1} clk_a - clk_? {list 2} default {list 3} }', '2'],
  ['if {0} {list a} elseif {yes} then {list b} else {list c}', 'b'],
  ['list [catch {error no}] [catch {set missing}] [catch {list 5} v] $v', '1 1 0 5'],
  ['set words {1 2}; list {*}$words [eval list $words] [subst {<$words>}]', '1 2 {1 2} {<1 2>}'],
  [
    'list [string range abcdef 1 end-2] [string map {a x bc y} abcd] [string trimleft 007 0] [string last / a/b/c]',
    'bcd xyd 7 3',
  ],
  [
    'list [string match {r[0-3]_*} r2_q] [string match -nocase A? ab] [string equal a b] [string is double 1e3]',
    '1 1 0 1',
  ],
  ['format {r_%02d/%s %.2f %-3s|%5s} 7 D 0.126 a b', 'r_07/D 0.13 a  |    b'],
  ['join [split a/b.c /.] +', 'a+b+c'],
  [
    'regexp {(\\w+)\\[(\\d+)\\]} {bus[12]} all name bit; list $name $bit [regsub -all {(a)|c} abc {<\\1&>}]',
    'bus 12 <aa>b<c>',
  ],
  ['list [file tail /a/b.sdc] [file rootname b.sdc] [file join [file dirname /a/b] c]', 'b.sdc b /a/c'],
];
