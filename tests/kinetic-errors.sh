#!/usr/bin/env bash
# Prints the table of errors in docs/kinetic.md: the kinetic theory against the Fokker-Planck solver.
# usage: tests/kinetic-errors.sh [SISR]
set -euo pipefail
sisr=${1:-sisr}
echo '| a | ε | D | Exact ω_e | Leading order, % | First order, % | D_e, % | Δ_c, % |'
echo '|---|---|---|---|---|---|---|---|'
for point in '1.01 1e-4 0.01' {0.9,1.1}' '{5e-5,2e-4}' '{0.01,0.05} '1.3 1e-4 0.01'; do
  read -r a eps noise <<<"$point"
  neuron=(--a "$a" --eps "$eps" --noise "$noise" --json)
  { "$sisr" kinetic "${neuron[@]}" | sed 's/"/"theory_/'; "$sisr" fokker-planck "${neuron[@]}"; } |
    tr -d '",:' | awk -v point="$a | $eps | $noise" '
      function percent(theory, key) { return 100 * (v["theory_" theory] / v[key] - 1) }
      { v[$1] = $2 }
      END {
        printf "| %s | %.5f | %+.3f | %+.3f | %+.2f | %+.2f |\n", point, v["omega_e"], percent("omega_e_leading", "omega_e"),
          percent("omega_e", "omega_e"), percent("D_e", "D_e"), percent("delta_c", "delta_c")
      }'
done
