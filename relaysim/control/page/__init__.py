"""The page in the browser, and who may open it."""
