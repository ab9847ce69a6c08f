to fib [ dup 2 < if done  dup 1- fib  swap 2 - fib + ]
30 fib echo
