// Light or dark: the system's choice unless the engineer has made one.

const THEME_KEY = "relaysim.theme";

export function followTheme() {
  const choice = document.getElementById("theme");
  const systemIsDark = matchMedia("(prefers-color-scheme: dark)");
  const apply = () => {
    document.documentElement.dataset.theme = choice.value || (systemIsDark.matches ? "dark" : "light");
  };
  choice.value = localStorage.getItem(THEME_KEY) ?? "";
  choice.addEventListener("change", () => {
    localStorage.setItem(THEME_KEY, choice.value);
    apply();
  });
  systemIsDark.addEventListener("change", apply);
  apply();
}
