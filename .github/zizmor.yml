rules:
  unpinned-uses:
    config:
      policies:
        # GitHub's and PyPA's own actions follow their release tags. Any other needs a hash.
        actions/*: ref-pin
        pypa/*: ref-pin
