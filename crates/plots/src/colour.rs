use std::fmt;

use plotters_backend::BackendColor;
use types::Labels;

/// An opaque sRGB colour. It displays as `#rrggbb`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Colour(pub(crate) [u8; 3]);

/// Ten hues that are easy to tell apart, from each other and from the grey of noise.
const PALETTE: [u32; 10] = [
    0x2f6fdb, 0xf28e1c, 0x2aa566, 0xe0443e, 0x8e5bd0, 0x17b3c4, 0xe667b1, 0x9a6240, 0xb3b81e,
    0x1c3f7c,
];

/// Evenly spaced stops of viridis, by Nathaniel Smith and Stéfan van der Walt (CC0).
const VIRIDIS: [u32; 9] =
    [0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725];

/// The red, green and blue that every picture gives to `label`. They repeat every 30 clusters.
pub fn label_colour(label: i32) -> [u8; 3] {
    Colour::of_label(label).0
}

impl Colour {
    pub(crate) const WHITE: Self = Self::hex(0xffffff);
    pub(crate) const BACKGROUND: Self = Self::hex(0xf3f5f7);
    pub(crate) const GRID: Self = Self::hex(0xe7eaee);
    pub(crate) const FRAME: Self = Self::hex(0xc5cbd3);
    pub(crate) const NOISE: Self = Self::hex(0xb8b8b8);
    pub(crate) const MUTED: Self = Self::hex(0x5f6874);
    pub(crate) const TEXT: Self = Self::hex(0x1d232b);
    pub(crate) const ALERT: Self = Self::hex(0xd1121b);

    const fn hex(rgb: u32) -> Self {
        let [_, red, green, blue] = rgb.to_be_bytes();
        Self([red, green, blue])
    }

    /// The colour of a label, the same in every picture. After the first ten, the hues come round
    /// again lighter, then darker.
    pub(crate) fn of_label(label: i32) -> Self {
        if label == Labels::NOISE {
            return Self::NOISE;
        }
        let hue = Self::hex(PALETTE[label.rem_euclid(10) as usize]);
        match label.div_euclid(10).rem_euclid(3) {
            0 => hue,
            1 => hue.blend(Self::WHITE, 0.42),
            _ => hue.blend(Self::TEXT, 0.42),
        }
    }

    /// The colour at `level`, from 0 (dark) to 1 (bright).
    pub(crate) fn viridis(level: f32) -> Self {
        let at = level.clamp(0.0, 1.0) * (VIRIDIS.len() - 1) as f32;
        let stop = (at as usize).min(VIRIDIS.len() - 2);
        Self::hex(VIRIDIS[stop]).blend(Self::hex(VIRIDIS[stop + 1]), at - stop as f32)
    }

    /// This colour with a `share` of `other` in it.
    #[inline]
    pub(crate) fn blend(self, other: Self, share: f32) -> Self {
        Self(std::array::from_fn(|channel| {
            let (from, to) = (f32::from(self.0[channel]), f32::from(other.0[channel]));
            (from + (to - from) * share + 0.5) as u8
        }))
    }

    /// A colour for text on this one.
    pub(crate) fn contrast(self) -> Self {
        let [red, green, blue] = self.0.map(u32::from);
        if 3 * red + 6 * green + blue > 1350 { Self::TEXT } else { Self::WHITE }
    }
}

impl plotters::style::Color for Colour {
    #[inline]
    fn to_backend_color(&self) -> BackendColor {
        BackendColor { alpha: 1.0, rgb: self.0.into() }
    }
}

impl From<BackendColor> for Colour {
    #[inline]
    fn from(colour: BackendColor) -> Self {
        Self(colour.rgb.into())
    }
}

impl fmt::Display for Colour {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [red, green, blue] = self.0;
        write!(f, "#{red:02x}{green:02x}{blue:02x}")
    }
}
