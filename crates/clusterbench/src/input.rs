//! The flags that say how to read an input file.
