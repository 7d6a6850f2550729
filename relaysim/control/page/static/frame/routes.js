// The page's addresses: #/, #/plant, #/traffic, #/report, #/faults and #/device/NAME/TAB.

export const deviceHref = (name, tab = "") => `#/device/${encodeURIComponent(name)}${tab && `/${tab}`}`;

export function currentRoute() {
  const [section = "", device = "", tab = ""] = location.hash.split("/").slice(1).map(decoded);
  // Bookmarks may hold the report's former address.
  return { section: section === "review" ? "report" : section, device, tab };
}

function decoded(segment) {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}
