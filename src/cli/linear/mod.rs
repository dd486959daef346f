//! The commands on a circuit that is linear and too wide to list.
