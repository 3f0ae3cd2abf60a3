use rand_mt::Mt;

/// NumPy's `RandomState`: the Mersenne Twister, with the samplers that NumPy has frozen for it.
#[derive(Clone, Debug)]
pub(crate) struct Legacy {
    twister: Mt,
    /// How many words have been drawn. With the seed and the spare, that is the whole state.
    pub(crate) words: u64,
    pub(crate) spare_normal: Option<f64>,
}

impl Legacy {
    pub(crate) fn new(seed: u32) -> Self {
        Self { twister: Mt::new(seed), words: 0, spare_normal: None }
    }

    #[inline]
    pub(crate) fn word(&mut self) -> u32 {
        self.words += 1;
        self.twister.next_u32()
    }

    #[inline]
    pub(super) fn unit(&mut self) -> f64 {
        let (high, low) = (u64::from(self.word() >> 5), u64::from(self.word() >> 6));
        (high << 26 | low) as f64 / (1_u64 << 53) as f64
    }

    /// Marsaglia's polar method, which makes two numbers at a time.
    pub(super) fn normal(&mut self) -> f64 {
        if let Some(spare) = self.spare_normal.take() {
            return spare;
        }
        loop {
            let (x, y) = (2.0 * self.unit() - 1.0, 2.0 * self.unit() - 1.0);
            let square = x * x + y * y;
            if square > 0.0 && square < 1.0 {
                let scale = (-2.0 * libm::log(square) / square).sqrt();
                self.spare_normal = Some(scale * x);
                return scale * y;
            }
        }
    }
}
