"""Statistics and hydrology. Nothing here touches a file, a plot or the config."""
