// The model of bimm-robust, on sim-N.json or statistics-bimm-robust.json. It is for trials with no switch before progression,
// no tied deaths after it, and no cohort or prior of the user's own.
data {
  int pieces, lambda2_rows, lambda2_regressors;
  vector[pieces] lateness, lambda1_events, lambda3_events, lambda2_events, lambda2_star_events, lambda1_exposure, lambda3_exposure;
  array[lambda2_rows] int lambda2_row_piece, lambda2_row_event;
  vector[lambda2_rows] lambda2_row_start, lambda2_row_stop, lambda2_row_switched;
  matrix[lambda2_rows, lambda2_regressors] lambda2_row_x;
  real lambda1_prior_shape, lambda3_prior_shape, lambda2_prior_shape, lambda1_prior_rate, lambda3_prior_rate, lambda2_prior_rate;
  real switch_effect_prior_mean, switch_effect_prior_sd, switch_drift_prior_sd;
  vector[lambda2_regressors] lambda2_effect_prior_sd;
}
transformed data {
  int deaths = sum(lambda2_row_event);
  matrix[lambda2_rows, 2 + lambda2_regressors] x =
    append_col(append_col(lambda2_row_switched, lambda2_row_switched .* lateness[lambda2_row_piece]), lambda2_row_x);
  matrix[pieces, lambda2_rows] time = rep_matrix(0, pieces, lambda2_rows);
  // The rows in order of falling stop and of falling start, and how many of each come before each death.
  array[lambda2_rows] int by_stop = sort_indices_desc(lambda2_row_stop);
  array[lambda2_rows] int by_start = sort_indices_desc(lambda2_row_start);
  array[deaths] int dying = head(sort_indices_desc(lambda2_row_event), deaths);
  array[deaths] int stopped = rep_array(0, deaths);
  array[deaths] int started = rep_array(1, deaths);
  for (i in 1:lambda2_rows) {
    time[lambda2_row_piece[i], i] = lambda2_row_stop[i] - lambda2_row_start[i];
    for (d in 1:deaths) {
      stopped[d] += lambda2_row_stop[i] >= lambda2_row_stop[dying[d]];
      started[d] += lambda2_row_start[i] >= lambda2_row_stop[dying[d]];
    }
  }
}
parameters {
  real switch_effect, switch_drift;
  vector[lambda2_regressors] lambda2_effect;
}
model {
  vector[lambda2_rows] predictor = x * append_row([switch_effect, switch_drift]', lambda2_effect);
  vector[lambda2_rows] risk = exp(predictor);
  vector[lambda2_rows] entered = cumulative_sum(risk[by_stop]);
  vector[lambda2_rows + 1] gone = append_row(0, cumulative_sum(risk[by_start]));
  switch_effect ~ normal(switch_effect_prior_mean, switch_effect_prior_sd);
  switch_drift ~ normal(0, switch_drift_prior_sd);
  lambda2_effect ~ normal(0, lambda2_effect_prior_sd);
  // Cox's partial likelihood.
  target += sum(predictor[dying]) - sum(log(entered[stopped] - gone[started]));
}
generated quantities {
  array[pieces] real lambda1 = gamma_rng(lambda1_prior_shape + lambda1_events, lambda1_prior_rate + lambda1_exposure);
  array[pieces] real lambda3 = gamma_rng(lambda3_prior_shape + lambda3_events, lambda3_prior_rate + lambda3_exposure);
  array[pieces] real lambda2 = gamma_rng(
    lambda2_prior_shape + lambda2_events + lambda2_star_events,
    lambda2_prior_rate + time * exp(x * append_row([switch_effect, switch_drift]', lambda2_effect)));
  vector[pieces] lambda2_star = to_vector(lambda2) .* exp(switch_effect + switch_drift * lateness);
}
