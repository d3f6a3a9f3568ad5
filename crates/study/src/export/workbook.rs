//! The verdicts and the data as one workbook. Labels are written as strings, never as formulas.

use rust_xlsxwriter::{DocProperties, ExcelDateTime, Format, Workbook, Worksheet, XlsxError};

use crate::data::table::{Cell, Table};

/// The first row of `verdicts` is its header.
pub(super) fn write(
    verdicts: &[Vec<String>],
    tables: &[(&str, Table)],
) -> Result<Vec<u8>, XlsxError> {
    let mut workbook = Workbook::new();
    // A fixed date keeps the bytes the same for the same data.
    workbook.set_properties(
        &DocProperties::new().set_creation_datetime(&ExcelDateTime::from_ymd(2000, 1, 1)?),
    );

    let (sheet, wrapped) = (workbook.add_worksheet(), Format::new().set_text_wrap());
    start(sheet, "verdicts", &verdicts[0], 42)?;
    for (row, cells) in (0..).zip(verdicts).skip(1) {
        for (column, text) in (0..).zip(cells) {
            sheet.write_string_with_format(row, column, text, &wrapped)?;
        }
    }

    // The default format would show a long number rounded, and save it so in a CSV.
    let whole = Format::new().set_num_format("0");
    for (name, table) in tables {
        let sheet = workbook.add_worksheet();
        start(sheet, name, &table.columns, 19)?;
        for (row, (cells, _)) in (1..).zip(&table.rows) {
            for (column, cell) in (0..).zip(cells) {
                match cell {
                    Cell::Number(number) => {
                        sheet.write_number_with_format(row, column, *number as f64, &whole)?
                    }
                    Cell::Label(label) => sheet.write_string(row, column, label)?,
                };
            }
        }
    }
    workbook.save_to_buffer()
}

fn start(
    sheet: &mut Worksheet,
    name: &str,
    header: &[String],
    width: u16,
) -> Result<(), XlsxError> {
    sheet.set_name(name)?.set_freeze_panes(1, 0)?;
    for (column, title) in (0..).zip(header) {
        sheet
            .write_string_with_format(0, column, title, &Format::new().set_bold())?
            .set_column_width(column, width)?;
    }
    Ok(())
}
