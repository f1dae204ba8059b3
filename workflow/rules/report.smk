rule claims:
    """Every paper's claims in one table."""
    input:
        [plan.paper.claims_path() for plan in project.papers.values()],
    output:
        CLAIMS,
    log:
        "logs/claims.log",
    localrule: True
    threads: 1
    resources:
        mem_mb=200,
        runtime=5,
    shell:
        "{STEP:q} claims {input:q} 2>&1 | tee {log:q} >&2"
