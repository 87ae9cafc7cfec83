"""Which way should solar panels face, for what their owner really wants?"""
