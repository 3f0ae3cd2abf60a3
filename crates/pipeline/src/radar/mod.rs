//! Evaluation of clusterings on labelled radar frames.
