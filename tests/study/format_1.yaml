# Every key of format 1. Users keep such files, so this one must open unedited in every release.
format: 1
description: All keys
model: seir.yaml
data: counts/cases.xlsx
country: NO
from: 2021-03-15
to: 2021-08-01
population: 5,400,000
observable: cases
free: [beta, gamma=1/14:1/3]
set: {sigma: 1/4}
init: {R: 2500}
seed: 3
date_order: day-first
decimal: ","
encoding: cp1252
date_column: Dato
count_column: Antall
counts: new
week_date: last
sheet: 01
