//! The birdsong stages: from syllable spectrograms to ranked labels.
