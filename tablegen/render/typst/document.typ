#import "inline.typ": equation, rich
#import "grid.typ": grid-of

#let data = json(bytes(sys.inputs.data))
#let colours = data.colours.pairs().map(((name, hex)) => (name, rgb(hex))).to-dict()
#let logo(height) = if data.logo != "" { box(width: 6 * height, align(right, image(data.logo, height: height, fit: "contain"))) }

#set document(title: data.plain_title, date: none)
#set text(font: data.fonts, size: 9.5pt, lang: data.language, fill: colours.ink, number-width: "tabular")
#set sub(typographic: false, size: 0.72em, baseline: 0.2em)
#set super(typographic: false, size: 0.72em, baseline: -0.42em)
#set par(leading: 0.55em, spacing: 0.75em)
#show math.equation: set text(font: ("New Computer Modern Math", ..data.fonts))

// A table that runs on from an earlier page is named in the running head, with its banners.
#let running-head = context {
  let begun = query(selector(<part>).before(here()))
  let ended = query(selector(<part-end>).before(here()))
  set text(size: 8pt, fill: colours.muted)
  let words = if begun.len() == ended.len() { rich(data.title) } else {
    let part = begun.last().value
    [#rich(part.title) (#data.continued)]
    for line in part.banners [ · #text(weight: 600, fill: colours.ink, rich(line))]
  }
  grid(columns: (1fr, auto), column-gutter: 1.5em, align: bottom, words, logo(7mm))
}

#let running-foot = context {
  set text(size: 7.5pt, fill: colours.muted)
  grid(
    columns: (1fr, auto), column-gutter: 2em,
    data.footer.map(rich).join(linebreak()),
    text(size: 8.5pt, fill: colours.ink, counter(page).display("1 / 1", both: true)),
  )
}

#set page(
  width: data.paper.at(0) * 1mm, height: data.paper.at(1) * 1mm,
  margin: (x: data.margin * 1mm, top: if data.logo == "" { 21mm } else { 24mm }, bottom: data.foot * 1mm),
  header: running-head, footer: running-foot,
)

#show heading.where(level: 1): it => block(above: 2em, below: 1em, sticky: true, text(size: 15pt, weight: 600, fill: colours.accent, it.body))
#show heading.where(level: 2): it => text(size: 10.5pt, weight: 600, it.body)
#show outline.entry.where(level: 1): it => block(above: 1.1em, below: 0.6em, sticky: true, text(weight: 600, fill: colours.accent, link(it.element.location(), it.body())))
#set outline.entry(fill: text(fill: colours.muted, repeat(gap: 0.3em)[.]))

#let banner(words) = block(
  width: 100%, sticky: true, inset: (x: 0.7em, y: 0.5em), fill: rgb("#fbf1d5"), stroke: (left: 2pt + rgb("#c9860a")),
  text(size: 9pt, weight: 600, rich(words)),
)

#let facts = {
  set text(size: 9.5pt)
  grid(columns: (auto, 1fr), column-gutter: 1.5em, row-gutter: 0.8em,
    ..data.facts.map(((name, value)) => (text(fill: colours.muted, rich(name)), rich(value))).flatten())
}

// A line holds one equation, or two short ones side by side.
#let equations(lines) = {
  set text(size: 8pt)
  set par(leading: 0.4em)
  let aside(words) = text(size: 6.5pt, fill: colours.muted, rich(words))
  let one(item, source-width) = {
    let maths = {
      equation(item.maths, fit: item.may_overflow)
      if item.then != none { block(above: 0.5em, inset: (left: 2em, bottom: 0.3em), equation(item.then, fit: item.may_overflow)) }
    }
    let label = if item.applies_to != "" { (aside(item.applies_to),) } else { () }
    grid(
      columns: (22%,) * label.len() + (1fr, if item.source == "" { 0pt } else { source-width }),
      column-gutter: 0.6em, align: horizon,
      ..label, maths, align(right, aside(item.source)),
    )
  }
  block(above: 0.9em, below: 0.9em, for line in lines {
    block(breakable: false, spacing: 0.7em, if line.len() == 1 and not line.first().short { one(line.first(), 21%) } else {
      grid(columns: (1fr, 1fr), column-gutter: 2.5em, align: horizon, ..line.map(item => one(item, 40%)))
    })
  })
}

#let small(body) = {
  set text(size: 8pt)
  set par(leading: 0.5em, spacing: 0.6em)
  body
}

#let notes(part) = small({
  let words = for line in (..part.footnotes, ..part.notes) { par(rich(line)) }
  if part.sketch == none { words } else {
    let sketch = image(bytes(data.sketches.at(part.sketch)), format: "svg", width: part.sketch_width * 1mm)
    grid(columns: (1fr, auto), column-gutter: 1.5em, words, sketch)
  }
})

#let working(part) = small({
  if part.equations.len() > 0 { equations(part.equations) }
  if part.conclusion.len() > 0 {
    let lines = for line in part.conclusion { par(text(size: 9pt, rich(line))) }
    block(width: 100%, breakable: false, fill: colours.tint, inset: 0.8em, lines)
  }
  for line in part.closing { par(text(fill: colours.muted, rich(line))) }
})

#let part-of(part) = block(width: 100%, above: 1.9em, breakable: not part.whole, {
  // A short table stays on one page with its notes; only its formulas may run on.
  block(width: 100%, below: 0.6em, breakable: not part.keep, sticky: part.layouts.len() == 0 and part.chart == none, {
    block(sticky: true, below: 0.7em, width: 100%, {
      [#metadata((title: part.title, banners: part.banners))<part>]
      grid(
        columns: (1fr, auto), column-gutter: 1.5em, align: (bottom, bottom + right),
        heading(level: 2, rich(part.title)),
        text(size: 8.5pt, fill: colours.muted, part.aside.map(rich).join[ #h(0.3em)·#h(0.3em) ]),
      )
    })
    part.banners.map(banner).join()
    for line in part.lead { block(sticky: true, text(size: 8.5pt, rich(line))) }
    if part.chart != none { block(sticky: true, image(bytes(part.chart), format: "svg", width: part.chart_width * 1mm)) }
    for layout in part.layouts {
      if layout.title != "" {
        block(sticky: true, above: 1.1em, below: 0.5em, text(size: 9pt, weight: 600, fill: colours.accent, rich(layout.title)))
      }
      block(breakable: not layout.keep, below: 0.8em, grid-of(layout, colours, data.sketches))
    }
    notes(part)
  })
  working(part)
  [#metadata(none)<part-end>]
})

#if data.cover {
  page(header: none, footer: none, margin: 0pt, {
    block(width: 100%, height: 46%, fill: colours.accent, inset: (x: 11%, y: 16mm), below: 0pt, align(bottom, {
      set text(fill: if oklab(colours.accent).components().first() < 70% { white } else { colours.ink })
      block(below: 1.4em, par(leading: 12pt, text(size: 32pt, weight: 600, rich(data.title))))
      text(size: 15pt, rich(data.subtitle))
    }))
    block(width: 100%, height: 54%, inset: (x: 11%, y: data.paper.at(1) * 0.054mm), above: 0pt, {
      facts
      if data.banner != "" { v(1.5em); banner(data.banner) }
      v(1fr)
      align(right, logo(12mm))
      par(text(fill: colours.muted, data.footer.map(rich).join(linebreak())))
    })
  })
  outline(title: data.contents, depth: 2, indent: 0pt)
  v(1.5em)
  for line in data.introduction { par(rich(line)) }
  if data.divisions.map(division => division.parts.len()).sum(default: 0) > 8 { pagebreak() }
} else {
  block(below: 0.8em, text(size: 20pt, weight: 600, fill: colours.accent, rich(data.title)))
  block(below: 1.4em, text(size: 12pt, rich(data.subtitle)))
  facts
  if data.banner != "" { banner(data.banner) }
  for line in data.introduction { par(rich(line)) }
}

#for division in data.divisions {
  let title = if division.title != "" { heading(level: 1, rich(division.title)) }
  for (index, part) in division.parts.enumerate() {
    // A long table does not begin in the last few lines of a page.
    let room = if not part.keep { block(breakable: false, height: 55mm, spacing: 0pt); v(-55mm) }
    let body = room + if index == 0 { title } + part-of(part)
    if part.landscape { page(flipped: true, body) } else { body }
  }
}
