//! The machines that are compiled into the program.
