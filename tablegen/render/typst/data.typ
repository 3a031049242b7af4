// What Python hands over. Functions take it from here and not as arguments, which Typst would hash at every call.
#let data = json(bytes(sys.inputs.data))
#let colours = data.colours.pairs().map(((name, hex)) => (name, rgb(hex))).to-dict()
