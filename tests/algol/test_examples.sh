# The programs of examples/algol, and one round of each ALGOL workload of the benchmark.
source tests/support/shell.sh
export CORELIFT_CACHE=off

prints() { corelift run "$root/examples/algol/$1" -m "$machine" -q | diff -u <(cat <&3) -; } 3<&0

for machine in b5500 b7700; do
    # Sequence A000170 of the On-Line Encyclopedia of Integer Sequences.
    prints queens.alg <<'END'
 4 QUEENS:     2 SOLUTIONS
 5 QUEENS:    10 SOLUTIONS
 6 QUEENS:     4 SOLUTIONS
 7 QUEENS:    40 SOLUTIONS
 8 QUEENS:    92 SOLUTIONS
 9 QUEENS:   352 SOLUTIONS
10 QUEENS:   724 SOLUTIONS
THE FIRST:  1  3  6  8 10  5  9  2  4  7
END
    prints jensen.alg < <(python3 - <<'END'
from math import pi, sin
print(f"SQUARES TO 100    {sum(k * k for k in range(101)):12}")
print(f"HARMONIC SERIES   {sum(1 / k for k in range(1, 101)):12.6f}")
print(f"TIMES TABLE TO 12 {sum(range(13)) ** 2:12}")
print(f"AREA UNDER A SINE {sum(sin((k + 0.5) * pi / 1000) for k in range(1000)) * pi / 1000:12.6f}")
END
    )
    prints loans.card < <(python3 - <<'END'
print("      LENT   RATE  YEARS    MONTHLY   INTEREST")
for lent, rate, years in (2500, 6.5, 3), (12000, 5.25, 20), (21500, 7, 30):
    monthly = lent * rate / 1200 / (1 - (1 + rate / 1200) ** (-12 * years))
    print(f"{lent:10.2f}{rate:7.2f}{years:7}{monthly:11.2f}{12 * years * monthly - lent:11.2f}")
END
    )

    # Each answer is also that of the workload's native twin, which bench/run checks.
    for workload in "$workloads"/algol/*.alg; do
        sed -E 's/define rounds = [0-9]+/define rounds = 1/' "$workload" >once.alg
        same "$(corelift run once.alg -m $machine -q | xargs)" "$(sed -n 's/^% expect: //p' "$workload")"
    done
done

# Sequence A132343.
same "$(corelift run "$root/examples/algol/man-or-boy.alg" -m b7700 -q | cut -d= -f2 | xargs)" \
    "1 0 -2 0 1 0 1 -1 -10 -30 -67 -138 -291"
