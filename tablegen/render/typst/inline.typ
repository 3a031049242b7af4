// Text and maths from JSON. Nothing here evaluates a string, so users' text stays text.

// A plain string, or a list of (text, position).
#let rich(runs) = if type(runs) == str { runs } else {
  for (words, position) in runs {
    if position == "sub" { sub(words) } else if position == "sup" { super(words) } else { words }
  }
}

#let _FENCES = ("⌈": math.ceil, "⌊": math.floor, "|": math.abs)
#let _upright(words) = math.upright(text(words))

#let _maths(node) = {
  let kind = node.at(0)
  if kind == "symbol" {
    let base = if node.at(1).clusters().len() == 1 { math.italic(node.at(1)) } else { _upright(node.at(1)) }
    if node.at(2) == "" { base } else { math.attach(base, b: _upright(node.at(2))) }
  } else if kind == "sign" {
    math.class(if node.at(1) in ("+", "−", "·") { "binary" } else { "relation" }, node.at(1))
  } else if kind == "row" {
    let parts = node.at(1).map(_maths).join() + []
    // The signs for rounding and for a magnitude grow with what they enclose.
    let fence = node.at(1).at(0, default: (none, none)).at(1)
    if type(fence) == str and fence in _FENCES { _FENCES.at(fence)(_maths(node.at(1).at(1))) } else { parts }
  } else if kind == "brackets" {
    $lr((#_maths(node.at(1))))$
  } else if kind == "fraction" {
    math.frac(_maths(node.at(1)), _maths(node.at(2)))
  } else if kind == "power" {
    math.attach(_maths(node.at(1)), t: _maths(node.at(2)))
  } else if kind == "root" {
    math.sqrt(_maths(node.at(1)))
  } else if kind == "stack" {
    $#math.op(node.at(1)) lr({#node.at(2).map(_maths).join($; thin$)})$
  } else if kind == "cases" {
    math.cases(..node.at(1).map(((value, condition)) => $#_maths(value) quad & #_maths(condition)$))
  } else if kind == "function" {
    math.op(node.at(1))
  } else {
    _upright(node.at(1))
  }
}

// A fraction cannot break across lines, so an equation that is too wide is scaled down instead.
#let equation(node, alt, fit: true) = {
  let body = math.equation(alt: alt, math.display(_maths(node)))
  set text(top-edge: "bounds", bottom-edge: "bounds")
  if not fit { box(body) } else {
    layout(room => {
      let width = measure(body).width
      if width <= room.width { box(body) } else { scale(room.width / width * 100%, reflow: true, box(width: width, body)) }
    })
  }
}
