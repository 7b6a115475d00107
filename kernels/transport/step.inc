// One step of reflected Halpern PDHG (Lu and Yang, 2024), written once for a float or a vector of
// floats. docs/method.md derives it. Include this inside a namespace that defines BDD_STEP_FUNCTION
// and positive_part(Number); vector code needs its own copy for each target.

// The PDHG flow of an arc, or of the unmet arc with `cost` as the whole price.
template <class Number>
BDD_STEP_FUNCTION Number pdhg_flow(Number flow, Number step, Number cost, Number row_price) {
  return positive_part(flow - step * (cost - row_price));
}

template <class Number>
BDD_STEP_FUNCTION Number pdhg_row_price(Number price, Number step, Number demand, Number served) {
  return price + step * (demand - served);
}

template <class Number>
BDD_STEP_FUNCTION Number pdhg_copy_price(Number price, Number step, Number used, Number share,
                                         Number keep, Number pull) {
  return positive_part(keep * (price + step * (used - share)) + pull);
}

template <class Number>
BDD_STEP_FUNCTION Number reflect(Number pdhg, Number now) {
  return pdhg + pdhg - now;
}

// `anchor_weight` is 1 / (k + 2) at step k since the anchor.
template <class Number>
BDD_STEP_FUNCTION Number anchored(Number reflected, Number anchor, Number anchor_weight) {
  return reflected + anchor_weight * (anchor - reflected);
}
