#import "data.typ": colours, data
#import "inline.typ": rich
#import "part.typ": banner, part-of

#let logo(height) = if data.logo != "" {
  pdf.artifact(box(width: 6 * height, align(right, image(data.logo, height: height, fit: "contain"))))
}

#set document(title: data.plain_title, date: none)
#set text(font: data.fonts, size: 9.5pt, lang: data.language, fill: colours.ink, number-width: "tabular")
#set sub(typographic: false, size: 0.72em, baseline: 0.2em)
#set super(typographic: false, size: 0.72em, baseline: -0.42em)
#set par(leading: 0.55em, spacing: 0.75em)
#show math.equation: set text(font: ("New Computer Modern Math", ..data.fonts))

// A long document is set as a frame with blank pages, and stretches to lay into those: see pdf/long_document.py.
#let (is-frame, is-stretch) = ("blanks" in data, "stretch" in data)
#let continued = data.entries.map(entry => entry.first()).filter(part => "is_continued" in part)

// A table that runs on from an earlier page is named in the running head, with its unit and banners.
#let running-head = context {
  let begun = continued.map(part => (title: part.title, subtitle: part.subtitle, banners: part.banners)) + query(selector(<part>).before(here())).map(part => part.value)
  let ended = query(selector(<part-end>).before(here()))
  set text(size: 8pt, fill: colours.muted)
  let words = if begun.len() == ended.len() { rich(data.title) } else {
    let part = begun.last()
    [#rich(part.title) (#data.continued)]
    if part.subtitle != "" [ · #rich(part.subtitle)]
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

#let page-report = context {
  let on-page(target) = query(target).filter(found => found.location().page() == here().page())
  let report = (
    sideways: page.flipped,
    headings: on-page(heading).map(found => found.location().position().y.pt()),
    parts: on-page(<part>).map(found => found.value.number),
    rows: on-page(<row>).map(found => found.value),
  )
  [#metadata(report)<report>]
}

#set page(
  width: data.paper.at(0) * 1mm, height: data.paper.at(1) * 1mm,
  margin: (x: data.margin * 1mm, top: data.head * 1mm, bottom: data.foot * 1mm),
  header: running-head, footer: if not is-stretch { running-foot },
  background: if is-stretch or is-frame { page-report },
)

#set heading(bookmarked: not is-stretch)
#let chapter(title, outlined: true) = {
  show heading: it => block(above: 1.7em, below: 0.9em, sticky: true, text(size: 14pt, weight: 600, fill: colours.accent, it.body))
  heading(level: 1, outlined: outlined, rich(title))
}

#let facts = {
  set text(size: 9.5pt)
  grid(columns: (auto, 1fr), column-gutter: 1.5em, row-gutter: 0.8em,
    ..data.facts.map(((name, value)) => (text(fill: colours.muted, rich(name)), rich(value))).flatten())
}

#let document-title(size, ..look) = {
  show title: it => text(size: size, weight: 600, ..look, it.body)
  title(rich(data.title))
}

#let cover = page(header: none, footer: none, margin: 0pt, {
  // The colour overhangs the paper, for a theme with bleed.
  block(width: 100%, height: 62%, fill: colours.accent, outset: (x: 10mm, top: 10mm), inset: (x: 11%, y: 16mm), below: 0pt, align(bottom, {
    set text(fill: if oklab(colours.accent).components().first() < 70% { white } else { colours.ink })
    block(below: 1.4em, { set par(leading: 12pt); document-title(32pt) })
    text(size: 15pt, rich(data.subtitle))
  }))
  block(width: 100%, height: 38%, inset: (x: 11%, y: data.paper.at(1) * 0.054mm), above: 0pt, {
    facts
    if data.banner != "" { v(1.5em); banner(data.banner) }
    v(1fr)
    align(right, logo(12mm))
    par(text(fill: colours.muted, data.footer.map(rich).join(linebreak())))
  })
})

#let contents = {
  set outline.entry(fill: text(fill: colours.muted, repeat(gap: 0.3em)[.]))
  show outline.entry.where(level: 1): set text(weight: 600, fill: colours.accent)
  show outline.entry.where(level: 1): set block(above: 1em)
  chapter(data.contents, outlined: false)
  outline(title: none, depth: data.contents_depth, indent: 0pt)
}

#if not data.front {} else if data.cover {
  cover
  contents
  v(1.5em)
} else {
  block(below: 0.8em, document-title(20pt, fill: colours.accent))
  block(below: 1.4em, text(size: 12pt, rich(data.subtitle)))
  facts
  if data.banner != "" { banner(data.banner) }
}
#for line in if data.front { data.introduction } else { () } { par(rich(line)) }

// Parts that follow each other on sideways pages share them.
#let runs = ()
#for (part, title, level) in data.entries {
  let body = part-of(part, if title != "" { chapter(title) }, level)
  if runs.len() == 0 or runs.last().landscape != part.landscape { runs.push((landscape: part.landscape, body: [])) }
  runs.last().body += body
}
#for run in runs { if run.landscape { page(flipped: true, run.body) } else { run.body } }

// The contents and the bookmarks lead to hidden headings, which stand where those of the stretches will.
#for (sideways, headings) in data.at("blanks", default: ()) {
  page(flipped: sideways, header: none, for (down, level, title) in headings {
    place(top, dy: down * 1pt - data.head * 1mm, pdf.artifact(hide(heading(level: level, rich(title)))))
  } + [])
}
