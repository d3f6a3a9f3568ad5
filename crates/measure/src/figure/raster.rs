//! A figure as a PNG: drawn at twice the size, scaled down to smooth it, and stored with a palette,
//! which takes a third of the space.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use plotters::prelude::BitMapBackend;

use super::draw;
use super::model::Figure;

/// Pixels to the point in the finished image.
const SCALE: f64 = 1.5;
/// plotters sets text too high on a bitmap, by about this share of its size.
const TEXT_DROP: f64 = 0.13;
const COLOURS: usize = 192;

type Rgb = [u8; 3];

/// The figure as the bytes of a PNG file. The error says what could not be drawn.
pub fn png(figure: &Figure) -> Result<Vec<u8>, String> {
    let [width, height] = draw::size(figure).map(|length| (length * SCALE).round() as usize);
    let mut large = vec![0; 4 * width * height * 3];
    draw::draw(
        figure,
        BitMapBackend::with_buffer(&mut large, (2 * width as u32, 2 * height as u32)),
        2.0 * SCALE,
        TEXT_DROP,
    )?;
    let (palette, indices) = index(&halve(large.as_chunks().0, width));

    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, width as u32, height as u32);
    encoder.set_color(png::ColorType::Indexed);
    encoder.set_palette(palette.as_flattened());
    encoder.set_compression(png::Compression::High);
    encoder.set_filter(png::Filter::NoFilter);
    let written = encoder.write_header().and_then(|mut writer| writer.write_image_data(&indices));
    written.map_err(|error| error.to_string())?;
    Ok(bytes)
}

/// Averages each square of four pixels. `width` is that of the result.
fn halve(pixels: &[Rgb], width: usize) -> Vec<Rgb> {
    let rows = pixels.chunks_exact(4 * width).flat_map(|pair| {
        let (upper, lower) = pair.split_at(2 * width);
        upper.as_chunks::<2>().0.iter().zip(lower.as_chunks::<2>().0)
    });
    let blend = |([a, b], [c, d]): (&[Rgb; 2], &[Rgb; 2])| {
        // Written out, because a quick run builds this with too little optimisation for iterators.
        let sum = |i: usize| u16::from(a[i]) + u16::from(b[i]) + u16::from(c[i]) + u16::from(d[i]);
        let mean = |i: usize| ((sum(i) + 2) / 4) as u8;
        [mean(0), mean(1), mean(2)]
    };
    rows.map(blend).collect()
}

/// A palette of the commonest colours that differ visibly, and each pixel's nearest entry.
fn index(pixels: &[Rgb]) -> (Vec<Rgb>, Vec<u8>) {
    let distance =
        |a: Rgb, b: Rgb| (0..3).map(|i| u32::from(a[i].abs_diff(b[i])).pow(2)).sum::<u32>();
    let mut counts: BTreeMap<Rgb, usize> = BTreeMap::new();
    for run in pixels.chunk_by(Rgb::eq) {
        *counts.entry(run[0]).or_default() += run.len();
    }
    let mut common: Vec<Rgb> = counts.keys().copied().collect();
    common.sort_by_key(|colour| Reverse(counts[colour]));
    let mut palette: Vec<Rgb> = Vec::new();
    for &colour in &common {
        if palette.len() < COLOURS && palette.iter().all(|&entry| distance(entry, colour) > 150) {
            palette.push(colour);
        }
    }
    let nearest = |colour: Rgb| {
        (0..palette.len()).min_by_key(|&i| distance(palette[i], colour)).unwrap_or(0) as u8
    };
    let entries: BTreeMap<Rgb, u8> =
        common.iter().map(|&colour| (colour, nearest(colour))).collect();
    let indices = pixels
        .chunk_by(Rgb::eq)
        .flat_map(|run| std::iter::repeat_n(entries[&run[0]], run.len()))
        .collect();
    (palette, indices)
}
