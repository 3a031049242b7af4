// One page for each picture, cut to its size.
#let data = json(bytes(sys.inputs.data))
#set document(date: none)
#set page(width: auto, height: auto, margin: 0pt, fill: none)
#for (svg, width) in data.svgs { page(image(bytes(svg), format: "svg", width: width * 1mm)) }
#if data.logo != "" { page(image(data.logo, height: 12mm)) }
