// The independent model, on sim-N.json or statistics-bimm.json.
data {
  int<lower=1> pieces;
  vector[pieces] lambda1_events, lambda3_events, lambda2_events, lambda2_star_events;
  vector[pieces] lambda1_exposure, lambda3_exposure, lambda2_exposure, lambda2_star_exposure;
  real lambda1_prior_shape, lambda3_prior_shape, lambda2_prior_shape, lambda2_star_prior_shape;
  real lambda1_prior_rate, lambda3_prior_rate, lambda2_prior_rate, lambda2_star_prior_rate;
}
transformed data {
  vector[4 * pieces] shape = append_row(
    append_row(lambda1_prior_shape + lambda1_events, lambda3_prior_shape + lambda3_events),
    append_row(lambda2_prior_shape + lambda2_events, lambda2_star_prior_shape + lambda2_star_events));
  vector[4 * pieces] rate = append_row(
    append_row(lambda1_prior_rate + lambda1_exposure, lambda3_prior_rate + lambda3_exposure),
    append_row(lambda2_prior_rate + lambda2_exposure, lambda2_star_prior_rate + lambda2_star_exposure));
}
parameters {
  vector[4 * pieces] log_hazard;
}
model {
  // Prior, likelihood and Jacobian together.
  target += dot_product(shape, log_hazard) - dot_product(rate, exp(log_hazard));
}
generated quantities {
  vector[pieces] lambda1 = exp(segment(log_hazard, 1, pieces));
  vector[pieces] lambda3 = exp(segment(log_hazard, pieces + 1, pieces));
  vector[pieces] lambda2 = exp(segment(log_hazard, 2 * pieces + 1, pieces));
  vector[pieces] lambda2_star = exp(segment(log_hazard, 3 * pieces + 1, pieces));
}
