// One table on a page that is cut to its size.
#import "data.typ": colours, data
#import "inline.typ": rich
#import "grid.typ": grid-of, sketch-of
#import "part.typ": banner

#set document(title: data.plain_title, date: none)
// The margin holds the accents of the first line and the descenders of the last.
#set page(width: data.width * 1mm, height: auto, margin: (x: 0pt, y: 3pt), fill: if data.transparent { none } else { auto })
#set text(font: data.fonts, size: data.note_size * 1pt, lang: data.language, fill: colours.ink, number-width: "tabular")
#set sub(typographic: false, size: 0.72em, baseline: 0.2em)
#set super(typographic: false, size: 0.72em, baseline: -0.42em)
#set par(leading: 0.5em, spacing: 0.6em)
#show heading: it => block(below: 7pt, text(size: data.note_size * 1.3pt, weight: 600, it.body))

#heading(rich(data.title))
#if data.subtitle != "" { block(below: 7pt, text(fill: colours.muted, rich(data.subtitle))) }
#for line in data.banners { pad(left: 1pt, banner(line, size: 1.1em)) } // half of its bar overhangs
#for line in data.lead { par(rich(line)) }
#for layout in data.layouts {
  if layout.title != "" {
    block(above: 1.1em, below: 0.6em, text(size: 1.1em, weight: 600, fill: colours.accent, rich(layout.title)))
  }
  block(below: 0.9em, grid-of(layout))
}
#let words = {
  for line in data.notes { par(rich(line)) }
  for line in data.closing { par(text(fill: colours.muted, rich(line))) }
}
#if data.sketch == none { words } else {
  grid(columns: (1fr, auto), column-gutter: 1em, words, sketch-of(data.sketch, data.sketch_width * 1mm))
}
