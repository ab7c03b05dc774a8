// The independent model, on sim-N.json or statistics-bimm.json.
data {
  int<lower=1> pieces;
  vector[pieces] lambda1_events, lambda3_events, lambda2_events, lambda2_star_events;
  vector[pieces] lambda1_exposure, lambda3_exposure, lambda2_exposure, lambda2_star_exposure;
  real lambda1_prior_shape, lambda3_prior_shape, lambda2_prior_shape, lambda2_star_prior_shape;
  real lambda1_prior_rate, lambda3_prior_rate, lambda2_prior_rate, lambda2_star_prior_rate;
}
parameters {
  vector<lower=0>[pieces] lambda1, lambda3, lambda2, lambda2_star;
}
model {
  // Prior and likelihood together.
  lambda1 ~ gamma(lambda1_prior_shape + lambda1_events, lambda1_prior_rate + lambda1_exposure);
  lambda3 ~ gamma(lambda3_prior_shape + lambda3_events, lambda3_prior_rate + lambda3_exposure);
  lambda2 ~ gamma(lambda2_prior_shape + lambda2_events, lambda2_prior_rate + lambda2_exposure);
  lambda2_star ~ gamma(lambda2_star_prior_shape + lambda2_star_events, lambda2_star_prior_rate + lambda2_star_exposure);
}
