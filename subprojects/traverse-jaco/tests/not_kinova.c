/* A library that loads, and has none of Kinova's symbols. */
const int not_kinova = 1;
