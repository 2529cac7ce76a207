import { byId } from "./dom.js";

const FEEDBACK_MS = 1500;

function copies(button: HTMLElement, text: () => string): void {
  const label = button.textContent;
  button.addEventListener("click", async () => {
    const copied = text();
    try {
      await navigator.clipboard.writeText(copied);
      button.textContent = "Copied";
    } catch {
      // A browser offers its clipboard only to a page from HTTPS or localhost.
      button.textContent = "Not allowed";
    }
    setTimeout(() => button.replaceChildren(label ?? ""), FEEDBACK_MS);
  });
}

export function setUpCopyButtons(link: () => string): void {
  copies(byId("share"), link);
  for (const button of document.querySelectorAll<HTMLElement>("[data-copy]"))
    copies(button, () => byId(button.dataset.copy ?? "").textContent ?? "");
}

/** The theme follows the system's until the button is pressed. */
export function setUpThemeButton(): void {
  const button = byId("theme");
  const { dataset } = document.documentElement;
  const system = matchMedia("(prefers-color-scheme: dark)");
  const isDark = (): boolean => (dataset.theme ? dataset.theme === "dark" : system.matches);
  const label = (): void => button.replaceChildren(isDark() ? "Light" : "Dark");
  button.addEventListener("click", () => {
    dataset.theme = isDark() ? "light" : "dark";
    label();
  });
  system.addEventListener("change", label);
  label();
}
