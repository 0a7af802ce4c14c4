"""The plant study: each case is sized, dispatched on its years, and valued."""
