#!/usr/bin/env bash
# Prints the table of errors in docs/kinetic.md: the kinetic theory against the full model extrapolated to dt = 0.
# usage: tests/kinetic-errors.sh [SISR]
set -euo pipefail
sisr=${1:-sisr}
echo '| a | ε | D | Simulated ω_e | Leading order, % | First order, % | D_e, % | Mean y_l | Mean y_r | 1 − mass |'
echo '|---|---|---|---|---|---|---|---|---|---|'
seed=0
for point in '1.01 1e-4 0.01' {0.9,1.1}' '{5e-5,2e-4}' '{0.01,0.05} '1.3 1e-4 0.01'; do
  read -r a eps noise <<<"$point"
  neuron=(--a "$a" --eps "$eps" --noise "$noise" --json)
  size=(--paths 256 --duration 800)
  [[ $a == 1.3 ]] && size=(--paths 128 --duration 1600)
  size+=(--dt "$(awk "BEGIN { print $eps / 10 }")")
  seed=$((seed + 1))
  { "$sisr" kinetic "${neuron[@]}" | sed 's/"/"theory_/'; "$sisr" simulate "${neuron[@]}" "${size[@]}" --check-step --seed $seed; } |
    tr -d '",:' | awk -v point="$a | $eps | $noise" '
      function percent(theory, key) { return 100 * (v["theory_" theory] / v[key "_extrapolated"] - 1) }
      function spread(key) { return 100 * v[key "_extrapolated_se"] / v[key "_extrapolated"] }
      function gap(key) { return v["theory_" key] - v[key "_extrapolated"] }
      { v[$1] = $2 }
      END {
        printf "| %s | %.4f | %+.3f | %+.3f ± %.3f | %+.1f ± %.1f | %+.4f | %+.4f | %.0e |\n", point, v["omega_e_extrapolated"],
          percent("omega_e_leading", "omega_e"), percent("omega_e", "omega_e"), spread("omega_e"),
          percent("D_e", "D_e"), spread("D_e"), gap("y_l_mean"), gap("y_r_mean"), 1 - v["theory_mass"]
      }'
done
