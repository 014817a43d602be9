import exact


@exact.claim_group("mistaken", "Section 3")
def claims():
    (found,) = exact.solve("gDisc", "image-scoring")
    yield exact.Claim.about_value("Φ", "0.951", found.phi, detail="phi")
