// The page's addresses: #/, #/traffic, #/review, #/faults and #/device/NAME/TAB.

export const deviceHref = (name, tab = "") => `#/device/${encodeURIComponent(name)}${tab && `/${tab}`}`;

export function currentRoute() {
  const [section = "", device = "", tab = ""] = location.hash.split("/").slice(1).map(decoded);
  return { section, device, tab };
}

function decoded(segment) {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}
