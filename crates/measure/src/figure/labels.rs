//! Finding a free place for a label beside its point. Lengths are in points.

use std::f64::consts::TAU;

use super::model::Point;

/// How far from its point a label may stand.
const DISTANCES: [f64; 6] = [10.0, 22.0, 38.0, 58.0, 82.0, 110.0];
const DIRECTIONS: u32 = 16;
/// The clear space around a label.
const CLEARANCE: f64 = 5.0;

/// The area that a panel draws in, and the spots of it that are taken.
pub(super) struct Page {
    /// The top left corner, and the bottom right one.
    pub(super) corners: [Point; 2],
    pub(super) taken: Vec<Point>,
}

pub(super) struct Place {
    pub(super) centre: Point,
    /// A line from near the point to the label, if that stands too far off to go without.
    pub(super) leader: Option<[Point; 2]>,
}

/// Spots along a line, close enough that no label fits between two.
fn spots([from, to]: [Point; 2]) -> impl Iterator<Item = Point> {
    let steps = ((to.0 - from.0).hypot(to.1 - from.1) / 4.0).ceil().clamp(1.0, 1000.0);
    (0..=steps as u32).map(move |step| {
        let share = f64::from(step) / steps;
        (from.0 + share * (to.0 - from.0), from.1 + share * (to.1 - from.1))
    })
}

impl Page {
    pub(super) fn take_line(&mut self, ends: [Point; 2]) {
        self.taken.extend(spots(ends));
    }

    /// Takes the nearest place to `point` that is free for a label of this `size`, or else the one
    /// where it covers least.
    pub(super) fn place(&mut self, point: Point, size: Point) -> Place {
        let half = (size.0 / 2.0, size.1 / 2.0);
        let candidate = |distance: f64, direction: u32| {
            let (sin, cos) = (TAU * f64::from(direction) / f64::from(DIRECTIONS)).sin_cos();
            let along = |length: f64| (point.0 + length * cos, point.1 - length * sin);
            // The label starts where the ray ends: with a corner, or with the middle of a side.
            let end = along(distance);
            let shift = |part: f64| (3.0 * part).clamp(-1.0, 1.0);
            let centre = (end.0 + shift(cos) * half.0, end.1 - shift(sin) * half.1);
            let leader = (distance > DISTANCES[0]).then_some([along(7.0), along(distance - 1.0)]);
            let place = Place { centre, leader };
            (distance + self.penalty(&place, half), place)
        };
        let all = DISTANCES.iter().flat_map(|&far| (0..DIRECTIONS).map(move |way| (far, way)));
        let candidates = all.map(|(distance, direction)| candidate(distance, direction));
        let (_, best) = candidates.min_by(|a, b| a.0.total_cmp(&b.0)).expect("there are some");

        let (x, y) = best.centre;
        for height in [y - half.1, y, y + half.1] {
            self.take_line([(x - half.0, height), (x + half.0, height)]);
        }
        self.taken.extend(best.leader.into_iter().flat_map(spots));
        best
    }

    /// What is wrong with a place, in the same unit as its distance from the point.
    fn penalty(&self, place: &Place, half: Point) -> f64 {
        let ((x, y), [first, last]) = (place.centre, self.corners);
        let fits_across = first.0 < x - half.0 && x + half.0 < last.0;
        let fits_down = first.1 < y - half.1 && y + half.1 < last.1;
        let is_covered = |spot: &&Point| {
            (spot.0 - x).abs() < half.0 + CLEARANCE && (spot.1 - y).abs() < half.1 + CLEARANCE
        };
        let covered = self.taken.iter().filter(is_covered).count();
        let touches = |step: &Point| {
            self.taken.iter().any(|spot| (spot.0 - step.0).hypot(spot.1 - step.1) < 3.5)
        };
        let crossed = place.leader.into_iter().flat_map(spots).filter(touches).count();
        let outside = if fits_across && fits_down { 0.0 } else { 1e6 };
        outside + 200.0 * covered as f64 + 8.0 * crossed as f64
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn labels_of_one_point_keep_off_each_other_and_stay_on_the_page() {
        let mut page = Page { corners: [(0.0, 0.0), (400.0, 300.0)], taken: Vec::new() };
        page.take_line([(0.0, 150.0), (400.0, 150.0)]);
        let centres = [(); 4].map(|()| page.place((380.0, 150.0), (90.0, 16.0)).centre);
        for (index, a) in centres.iter().enumerate() {
            assert!(a.0 + 45.0 < 400.0 && (a.1 - 150.0).abs() > 8.0, "{centres:?}");
            for b in &centres[..index] {
                assert!((a.0 - b.0).abs() > 90.0 || (a.1 - b.1).abs() > 16.0, "{centres:?}");
            }
        }
    }
}
