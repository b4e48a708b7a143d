#!/usr/bin/env bash
# How these files were written, with the bramble of commit 43c4bdd on the path.
# They stand for what users have stored, so never write them again with a later one.
set -u
cd "$(dirname "$0")"

store() { bramble "${@:2}" --quiet --json --certificate "certificates/$1.json" >"results/$1.json"; }
store maxcut maxcut petersen.txt
store maxkcut maxkcut -k 3 petersen.txt
bramble maxkcut -k 3 triangle.txt --quiet --certificate certificates/indefinite.json
store theta theta petersen.txt
store clique theta --complement petersen.txt
store complete complete corner.csv
store exact maxcut ring.csv --weight load
store stopped maxcut --time-limit 1ns
bramble generate example --quiet --out example.txt
bramble solve eigenvalue.dat-s --quiet --json >results/solve.json

batch=(--size 12 --repeats 1 --seed 1 --threads 1 --quiet)
bramble experiment rounding "${batch[@]}" --out experiments/finished
bramble experiment theta "${batch[@]}" --out experiments/killed &
until [[ -e experiments/killed/runs/000006.json ]]; do :; done
kill -KILL $!
bramble experiment kcut "${batch[@]}" --shard 1/8 --out experiments/kcut-shard
bramble experiment completion "${batch[@]}" --shard 30/36 --out experiments/completion-shard
bramble experiment scaling "${batch[@]}" --method ipm --shard 1/6 --out experiments/scaling-shard
