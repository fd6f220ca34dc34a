"""The least height of energy on the way to a defect, a row on a facet, or a nucleus.

An assembly's energy is the temperature times its tiles, less all its bonds. A slip is an attachment that raises it.
A path is any sequence of attachments and detachments, and its height is how far the energy rises above its start.
"""
