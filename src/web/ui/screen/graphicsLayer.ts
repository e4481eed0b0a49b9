// The programmed symbols, outlines and scroll marks over a screen's text. This is loaded only for a host that uses them.

import { graphicsPaths, OUTLINE_COLOR, outlinePath, viewBoxOf } from '../../../client/port/graphicsSvg.ts';
import type { ScreenSnapshot } from '../../../client/port/snapshot.ts';
import { HOST_COLORS } from '../../../client/settings/theme.ts';

const SVG = 'http://www.w3.org/2000/svg';

/** Adds the layer to an element that lies exactly over the text. Returns a function that draws in it. */
export function addGraphicsLayer(parent: HTMLElement): (snapshot: ScreenSnapshot) => void {
  const svg = document.createElementNS(SVG, 'svg');
  const attributes = {
    class: 'graphics',
    width: '100%',
    height: '100%',
    preserveAspectRatio: 'none',
    'shape-rendering': 'crispEdges',
    'aria-hidden': 'true',
  };
  for (const [name, value] of Object.entries(attributes)) svg.setAttribute(name, value);
  parent.prepend(svg);
  const paths = HOST_COLORS.map(([color]) => {
    const path = svg.appendChild(document.createElementNS(SVG, 'path'));
    path.style.fill = `var(--${color})`;
    return path;
  });
  const outlines = svg.appendChild(document.createElementNS(SVG, 'path'));
  Object.assign(outlines.style, {
    fill: 'none',
    stroke: `var(--${HOST_COLORS[OUTLINE_COLOR][0]})`,
    vectorEffect: 'non-scaling-stroke',
  });
  return (snapshot) => {
    outlines.setAttribute('d', outlinePath(snapshot));
    const drawn = graphicsPaths(snapshot);
    svg.setAttribute('viewBox', viewBoxOf(snapshot));
    paths.forEach((path, color) => {
      const data = drawn.get(color) ?? '';
      if (path.getAttribute('d') !== data) path.setAttribute('d', data);
    });
  };
}
