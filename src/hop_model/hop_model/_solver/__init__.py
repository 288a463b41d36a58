"""The compiled solver of one stance. docs/model.md explains the method.

Everything is dimensionless. Heights are measured from where body and foot were at touchdown, so
the compression spring's rest length is 0.
"""
