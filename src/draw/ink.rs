//! Colours, each for a light and a dark ground.

/// Which ground a picture is drawn on.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Theme {
    pub dark: bool,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Ink {
    light: u32,
    dark: u32,
    opacity: f64,
}

impl Ink {
    pub const SURROUND: Self = Self::new(0xf2_f4_f7, 0x0c_0f_14);
    pub const ASPHALT: Self = Self::new(0xdf_e4_eb, 0x1b_21_2b);
    pub const VERGE: Self = Self::new(0xe4_ee_e2, 0x12_1c_19);
    pub const MARKING: Self = Self::new(0xff_ff_ff, 0x46_51_62);
    pub const EDGE: Self = Self::new(0xc3_cb_d7, 0x2e_37_46);
    pub const SOLID: Self = Self::new(0xa9_b4_c3, 0x3b_46_57);
    pub const WALL: Self = Self::new(0x6b_78_8c, 0x7b_88_9c);
    pub const SHADOW: Self = Self::new(0x1e_29_3b, 0x00_00_00).faded(0.16);
    pub const GLASS: Self = Self::new(0x1e_29_3b, 0x07_0a_0f).faded(0.55);
    pub const TYRE: Self = Self::new(0x11_18_27, 0xe5_e9_f0);
    pub const HEADLAMP: Self = Self::new(0xff_fb_e6, 0xf3_ea_c2).faded(0.9);
    pub const TAIL_LAMP: Self = Self::new(0xd9_48_48, 0xd0_55_55).faded(0.85);
    pub const PAPER: Self = Self::new(0xff_ff_ff, 0x12_16_1d);
    pub const TEXT: Self = Self::new(0x33_3e_50, 0xc5_cd_da);
    pub const FORWARD: Self = Self::new(0x25_63_eb, 0x5b_9b_ff);
    pub const REVERSE: Self = Self::new(0xdd_5a_0c, 0xff_9d_4d);
    pub const GOAL: Self = Self::new(0x04_7f_5a, 0x3d_d6_9c);
    pub const DEAR_ZONE: Self = Self::new(0x4d_7c_0f, 0x84_cc_1a);
    pub const SLOW_ZONE: Self = Self::new(0xca_8a_04, 0xfa_cc_15);
    pub const CONE: Self = Self::new(0xf2_6b_0f, 0xff_8a_33);
    pub const TRAFFIC: Self = Self::new(0xb0_3a_b8, 0xd9_7a_e8);
    /// Traffic at successive moments. They run from dark to light, to keep their order in grey.
    pub const MOMENTS: [Self; 5] = [
        Self::new(0x4c_1d_95, 0xa7_8b_fa),
        Self::new(0xa2_1c_af, 0xe8_79_f9),
        Self::new(0xe1_1d_48, 0xfb_71_85),
        Self::new(0xea_70_0c, 0xfd_ba_74),
        Self::new(0xc9_a2_00, 0xfd_e0_47),
    ];
    /// Parked cars take turns among these.
    pub const PAINTWORK: [Self; 4] = [
        Self::new(0xa3_ae_be, 0x4c_58_6b),
        Self::new(0xf8_f9_fb, 0x66_72_85),
        Self::new(0x86_93_a7, 0x40_4b_5d),
        Self::new(0xbc_c5_d2, 0x57_63_76),
    ];

    pub const fn new(light: u32, dark: u32) -> Self {
        Self { light, dark, opacity: 1.0 }
    }

    #[must_use]
    pub const fn faded(self, opacity: f64) -> Self {
        Self { opacity: self.opacity * opacity, ..self }
    }

    pub fn on(self, theme: Theme) -> Colour {
        let rgb = if theme.dark { self.dark } else { self.light };
        Colour { hex: format!("#{rgb:06x}"), opacity: self.opacity }
    }
}

/// An ink on a known ground.
pub(crate) struct Colour {
    pub hex: String,
    pub opacity: f64,
}

/// How a line is drawn. Lengths are pixels.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Pen {
    pub ink: Ink,
    pub width: f64,
    /// The lengths of a dash and of the gap after it.
    pub dash: Option<[f64; 2]>,
}

impl Pen {
    pub const fn solid(ink: Ink, width: f64) -> Self {
        Self { ink, width, dash: None }
    }

    pub const fn dashed(ink: Ink, width: f64, dash: [f64; 2]) -> Self {
        Self { ink, width, dash: Some(dash) }
    }
}
