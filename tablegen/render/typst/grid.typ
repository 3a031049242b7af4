// One block of a table: few rules, none of them vertical, and figures aligned on the decimal mark.
#import "data.typ": colours, data
#import "inline.typ": rich

#let _sketches = data.sketches
#let _number-with-unit = regex("([\\d.,]+ )?\\w+/m+[²³]")

#let sketch-of(number, width) = {
  let (svg, alt) = _sketches.at(number)
  image(bytes(svg), format: "svg", width: width, alt: alt)
}

#let _content(cell) = {
  let body = cell.t.map(rich).join(linebreak())
  // A footnote mark takes no room, or it would push its figure out of line.
  if "m" in cell {
    let mark = super(cell.m)
    body += if "n" in cell { box(width: 0pt, place(bottom + left, dx: 0.1em, box(width: 4em, mark))) } else { mark }
  }
  if "tag" in cell { body += [#metadata(cell.tag)<mark>] }
  if "place" in cell { body += [#metadata(cell.place)<row>] }
  if "pad" in cell { body = h(cell.pad.at(0) * 1em) + body + h(cell.pad.at(1) * 1em) }
  if "tone" in cell or "strong" in cell { body = text(weight: 600, body) }
  if "faint" in cell { body = text(fill: colours.muted.lighten(25%), body) }
  if "sketch" in cell {
    let width = cell.at("sketch_width", default: 5) * 1em
    body = stack(spacing: 0.4em, body, sketch-of(cell.sketch, width))
  }
  body
}

#let _cell(cell) = {
  let body = _content(cell)
  let options = cell.at("span", default: (:))
  if "left" in cell { options.align = left }
  if "tone" in cell { options += (fill: rgb(cell.tone)) }
  if "rule" in cell {
    // A line may break after a slash, but a unit stays whole and with its number.
    body = { show _number-with-unit: box; body }
    body = block(width: 100%, stroke: (bottom: 0.4pt + colours.muted), inset: (bottom: 0.4em), body)
  }
  body = if options.len() == 0 { body } else { table.cell(..options, body) }
  // As a header, the title of a group of rows never ends a page, and is repeated on the next.
  if "heading" in cell { table.header(level: 2, body) } else { body }
}

#let grid-of(layout, foot: none) = {
  set text(size: layout.size * 1pt, hyphenate: false)
  set par(leading: 0.42em, justify: false)
  let outer-rule = table.hline(stroke: 0.9pt + colours.accent)
  let head = layout.header_rows
  let make(cells) = cells.map(cell => if type(cell) == str { cell } else { _cell(cell) })
  table(
    columns: layout.widths.map(width => width * 1fr),
    rows: layout.plain_rows.map(is-plain => if is-plain { 1.4em } else { auto }) + (auto,) * int(foot != none),
    align: (_, y) => center + if y < head { bottom } else if layout.top { top } else { horizon },
    inset: (x: layout.gap * 0.5em, y: 0.37em),
    fill: (_, y) => if layout.tinted.at(y, default: false) { colours.tint },
    stroke: none,
    table.header(outer-rule, ..make(layout.header), table.hline(stroke: 0.5pt + colours.accent)),
    ..layout.rules.map(y => table.hline(y: y, stroke: 0.3pt + colours.muted)),
    ..make(layout.body.flatten()),
    ..if foot == none { (outer-rule,) } else {
      (table.footer(outer-rule, table.cell(colspan: layout.widths.len(), align: left + top, inset: (x: 0pt, top: 0.9em, bottom: 0pt), foot)),)
    },
  )
}
