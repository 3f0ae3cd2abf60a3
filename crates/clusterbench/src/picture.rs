//! The flags that ask for a picture.
