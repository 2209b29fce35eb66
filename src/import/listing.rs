//! What a drawing says about its parts and layers, besides their shape.

/// What is known about one part of a drawing.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PartInfo {
    /// Counting from 1 at the largest.
    pub number: usize,
    /// That of a pattern's piece.
    pub name: Option<String>,
    /// The size in which a pattern's piece is drawn.
    pub size: Option<String>,
    /// How many one set needs as drawn: what a pattern says, or else 1.
    pub quantity: usize,
    /// How many one set needs mirrored.
    pub mirrored_quantity: usize,
    /// The direction in the drawing that became the part's x axis, counter-clockwise.
    pub fibre_angle_deg: f64,
}

/// What one layer gave.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct LayerUse {
    /// Empty for what is in no named group of an SVG.
    pub name: String,
    /// The number of outlines.
    pub outlines: usize,
    /// The number of holes.
    pub holes: usize,
    /// The number of closed figures of a zone.
    pub zone_figures: usize,
    /// What was left out, and why: a phrase for each reason.
    pub left_out: Vec<String>,
}

/// Such as `1 outline, 2 holes; left out 1 text`.
impl std::fmt::Display for LayerUse {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut gave = Vec::new();
        for (count, noun) in [(self.outlines, "outline"), (self.holes, "hole"), (self.zone_figures, "zone figure")] {
            if count > 0 {
                gave.push(format!("{count} {noun}{}", if count == 1 { "" } else { "s" }));
            }
        }
        write!(formatter, "{}", gave.join(", "))?;
        if !self.left_out.is_empty() {
            write!(formatter, "{}left out {}", if gave.is_empty() { "" } else { "; " }, self.left_out.join("; "))?;
        }
        Ok(())
    }
}
