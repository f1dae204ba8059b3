format: 1
description: The data are simulated, with beta = 0.32, 200 people infected on day 0 and 30% of cases reported.
model: seir.yaml
data: simulated_cases.csv
population: 1000000
