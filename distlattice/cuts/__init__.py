"""All minimum cuts of a network, as the closed sets of the residual graph of a maximum flow."""
