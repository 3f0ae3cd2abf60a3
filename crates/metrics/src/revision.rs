use crate::Score;

impl Score {
    /// Starts at 1, and rises with every change to the score's values. Whoever stores a value
    /// should keep this beside it, to know when the value is out of date.
    pub fn revision(self) -> u32 {
        match self {
            Self::Ari
            | Self::Nmi
            | Self::Ami
            | Self::VMeasure
            | Self::Fmi
            | Self::B3f
            | Self::Silhouette
            | Self::Dbi
            | Self::Ch
            | Self::Dunn
            | Self::Dbcv
            | Self::LogLikelihood
            | Self::Aic
            | Self::Bic => 1,
        }
    }
}
