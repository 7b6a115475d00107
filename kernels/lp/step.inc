// One step of reflected Halpern PDHG (Lu and Yang, 2024) on a general LP, written once for a number
// or a vector of numbers. Include this inside a namespace that defines BDD_STEP_FUNCTION, most and
// least.

template <bool kColumn, class Number>
BDD_STEP_FUNCTION Number projected(Number t, Number shift, Number low, Number high) {
  if constexpr (kColumn) {
    return most(low, least(t + shift, high));
  } else {
    return most(t + shift, least(low, t + high));
  }
}
