// One part of a document: its title, picture, tables, footnotes, notes and equations.
#import "data.typ": colours, data
#import "inline.typ": equation, rich
#import "grid.typ": grid-of, sketch-of

#let banner(words, size: 9pt) = block(
  width: 100%, sticky: true, inset: (x: 0.7em, y: 0.5em), fill: colours.banner, stroke: (left: 2pt + colours.banner_bar),
  text(size: size, weight: 600, rich(words)),
)

#let _stretch = data.at("stretch", default: (pages_before: 0, pages_of_parts: (:)))
#let _see-page = data.at("see_page", default: none)
#let _unit = regex("\\w+/m+[²³]")

#let _small(body) = {
  set text(size: 8pt)
  set par(leading: 0.5em, spacing: 0.55em)
  show _unit: box // or a line would break after the slash
  body
}

#let _footnotes(lines, spacing: 0.55em) = _small({
  set par(spacing: spacing, hanging-indent: 1.5em)
  for line in lines { par(rich(line)) }
})

// Equations for one purpose stand beside it and their source. Two short ones share a line.
#let _equations(groups) = {
  set text(size: 8pt)
  set par(leading: 0.45em)
  let one(item) = {
    equation(item.maths, item.alt, fit: item.may_overflow)
    if item.then != none {
      block(above: 0.5em, inset: (left: 2em, bottom: 0.3em), equation(item.then, item.then_alt, fit: item.may_overflow))
    }
  }
  for group in groups {
    let lines = for line in group.lines {
      block(spacing: 0.7em, if line.len() == 1 { one(line.first()) } else {
        grid(columns: (1fr, 1fr), column-gutter: 1.5em, align: horizon, ..line.map(one))
      })
    }
    let source = text(size: 6.5pt, fill: colours.muted, rich(group.source))
    if group.is_captioned {
      let caption = (rich(group.caption), ..if group.source != "" { (source,) }).join(linebreak())
      block(
        width: 100%, breakable: group.lines.len() > 6, spacing: 0pt, inset: (y: 0.65em), stroke: (top: 0.3pt + colours.muted.lighten(40%)),
        grid(columns: (30%, 1fr), column-gutter: 1.5em, caption, lines),
      )
    } else {
      let columns = (1fr, if group.source == "" { 0pt } else { 21% })
      block(breakable: false, spacing: 0.8em, grid(columns: columns, column-gutter: 0.6em, align: horizon, lines, align(right, source)))
    }
  }
}

#let _tables(part, layouts, foot: none) = for layout in layouts {
  if layout.title != "" {
    let marks = if layout.title_marks.len() > 0 [#metadata((part.number, layout.title_marks))<mark>]
    block(sticky: true, above: 1em, below: 0.5em, text(size: 9pt, weight: 600, fill: colours.accent, marks + rich(layout.title)))
  }
  block(breakable: not layout.keep, above: if layout.title == "" { 1em } else { 0pt }, below: 0.7em, grid-of(layout, foot: foot))
}

// Tables that may run over pages get, on each page, the footnotes whose marks stand there. The room for them is the same
// on every page: if it followed the marks, it would move rows to other pages, and the layout would never settle.
#let _with-footnotes-by-page(part, layouts) = {
  let lines = context {
    let page = here().page()
    let marks = query(<mark>).filter(mark => mark.value.first() == part.number and mark.location().page() == page)
    let numbers = (part.unmarked + marks.map(mark => mark.value.last()).flatten()).dedup().sorted()
    let set-out(numbers) = _footnotes(numbers.map(number => part.footnotes.at(number)))
    let height(numbers) = measure(set-out(numbers), width: part.width * 1mm).height
    block(height: calc.max(height(part.most_footnotes), height(numbers)), set-out(numbers))
  }
  // One table's own foot is quicker to set than a frame around several.
  if layouts.len() == 1 { _tables(part, layouts, foot: lines) } else {
    grid(columns: 100%, _tables(part, layouts), grid.footer(grid.cell(inset: (top: 0.75em), lines)))
  }
}

#let _heading(part, level) = {
  let size = if part.verdict_fill != "" or (level == 1 and not part.is_table) { 14pt } else { 10.5pt }
  let fill = if size == 14pt and part.verdict_fill == "" { colours.accent } else { colours.ink }
  show heading: it => text(size: size, weight: 600, fill: fill, it.body)
  [#metadata((number: part.number, title: part.title, subtitle: part.subtitle, banners: part.banners))<part>]
  [#metadata(none)#label("part-" + str(part.number))]
  grid(
    columns: (1fr, auto), column-gutter: 1.5em, align: (bottom, bottom + right),
    heading(level: level, rich(part.title)), text(size: 8.5pt, fill: colours.muted, rich(part.subtitle)),
  )
}

#let _opening(part, level) = if part.verdict_fill != "" {
  block(width: 100%, sticky: true, fill: rgb(part.verdict_fill), inset: 1em, {
    _heading(part, level)
    for line in part.lead { par(rich(line)) }
  })
  part.banners.map(banner).join()
} else {
  block(sticky: true, below: 0.8em, width: 100%, _heading(part, level))
  part.banners.map(banner).join()
  for line in part.lead { block(sticky: not part.is_prose, par(text(size: 8.5pt, rich(line)))) }
}

#let _closing(part) = for (index, line) in part.closing.enumerate() {
  let page = if part.refers_to != none and index == part.closing.len() - 1 {
    context {
      let found = query(label("part-" + str(part.refers_to)))
      let number = if found.len() > 0 { _stretch.pages_before + found.first().location().page() } else {
        _stretch.pages_of_parts.at(str(part.refers_to), default: none)
      }
      if number != none [ #(_see-page)~#number.]
    }
  }
  par(text(fill: colours.muted, rich(line) + page))
}

#let part-of(part, title, level) = {
  let layouts = part.remove("layouts") // or each call and context below would hash every cell
  // A long document is set in stretches, and a part may then begin in an earlier one, or end in a later one.
  let (is-continued, is-unfinished) = ("is_continued" in part, "is_unfinished" in part)
  // What may run over pages does not begin in the last few lines of one.
  if not part.whole and not is-continued { block(breakable: false, height: part.room * 1mm, spacing: 0pt); v(-part.room * 1mm) }
  title
  block(width: 100%, above: if title == none { 1.7em } else { 1.3em }, breakable: not part.whole, {
    if not is-continued { _opening(part, level) }
    if part.picture != none and not is-continued {
      let picture = image(bytes(part.picture.svg), format: "svg", width: part.picture.width * 1mm, alt: part.picture.alt)
      block(sticky: true, picture)
    }
    let sketch = if part.sketch != none { sketch-of(part.sketch, part.sketch_width * 1mm) }
    if is-continued and part.sketch_beside == "tables" { sketch = block(width: part.sketch_width * 1mm) }
    let beside(body) = grid(columns: (1fr, auto), column-gutter: 4mm, body, sketch)
    let tables = (if part.most_footnotes == none { _tables } else { _with-footnotes-by-page })(part, layouts)
    if layouts.len() > 0 { tables = block(below: 0.7em, if part.sketch_beside == "tables" { beside(tables) } else { tables }) }
    let notes = _small({
      if part.most_footnotes == none { _footnotes(part.footnotes, spacing: if part.is_prose { 0.9em } else { 0.55em }) }
      for line in part.notes { par(rich(line)) }
      if part.equations.len() > 0 { block(above: 0.9em, below: 0.9em, _equations(part.equations)) }
      if part.conclusion.len() > 0 {
        let lines = for line in part.conclusion { par(text(size: 9pt, rich(line))) }
        block(width: 100%, breakable: false, fill: colours.tint, inset: 0.8em, lines)
      }
      _closing(part)
    })
    if is-unfinished { tables } else if part.sketch_beside == "all" { beside(tables + notes) } else {
      tables
      if part.sketch_beside == "notes" { block(breakable: false, beside(notes)) } else { notes }
    }
    [#metadata(none)<part-end>]
  })
}
