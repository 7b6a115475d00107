// One step of reflected Halpern PDHG (Lu and Yang, 2024) on a general LP, written once for a double
// or a vector of doubles. Include this inside a namespace that defines BDD_STEP_FUNCTION, most and
// least.

template <class Number>
BDD_STEP_FUNCTION Number clipped(Number value, Number lower, Number upper) {
  return most(lower, least(value, upper));
}

// A row's price: positive against its lower side, negative against its upper, and else zero.
template <class Number>
BDD_STEP_FUNCTION Number two_sided(Number price, Number floor, Number ceiling) {
  return clipped(Number{}, price + floor, price + ceiling);
}

// Reflects the point at its PDHG iterate, and draws it towards the anchor.
template <class Number>
BDD_STEP_FUNCTION Number moved(Number now, Number pdhg, Number anchor, Number weight) {
  const Number reflected = pdhg + pdhg - now;
  return reflected + weight * (anchor - reflected);
}
