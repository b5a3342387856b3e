"""Runs the page again on a change of theme, which Streamlit does not: figures carry colours."""

import streamlit as st

_WATCH = """
export default function ({ data, setTriggerValue }) {
  const app = document.querySelector(".stApp");
  const check = () => {
    const theme = getComputedStyle(app).colorScheme;
    if (theme !== data.theme && theme !== app.dataset.toldTheme) setTriggerValue("theme", theme);
    app.dataset.toldTheme = theme;
  };
  const observer = new MutationObserver(check);
  observer.observe(app, { attributeFilter: ["class"] });
  check();
  return () => observer.disconnect();
}
"""
_HIDDEN = "<style>.st-key-theme_watch { display: none; }</style>"


def follow_theme() -> None:
    """Call it once on a page that uses `palette()`, outside any fragment."""
    st.html(_HIDDEN)
    watch = st.components.v2.component("ssmfas_theme_watch", js=_WATCH)
    watch(key="theme_watch", data={"theme": st.context.theme.type}, on_theme_change=lambda: None)
