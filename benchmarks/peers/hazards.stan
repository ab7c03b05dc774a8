// The independent model on its sufficient statistics: every piece of every hazard in one vector.
data {
  int<lower=1> cells;
  vector<lower=0>[cells] events;
  vector<lower=0>[cells] exposure;
  real<lower=0> shape;
  real<lower=0> rate;
}
parameters {
  vector[cells] log_hazard;
}
model {
  // Prior, likelihood and Jacobian together.
  target += dot_product(shape + events, log_hazard) - dot_product(rate + exposure, exp(log_hazard));
}
generated quantities {
  vector[cells] hazard = exp(log_hazard);
}
