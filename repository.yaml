# Makes this a repository of apps for Home Assistant OS. The app is bridge/.
name: ledchain
