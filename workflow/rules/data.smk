from revax.workflow.receipts import receipt_path

REQUIRE_DATA = project.config.require_data


rule download:
    """Fetch one pinned file into data/, or record why it cannot be had."""
    output:
        receipt_path("{source}"),
    log:
        "logs/download/{source}.log",
    localrule: True
    threads: 1
    resources:
        mem_mb=200,
        runtime=10,
    message:
        "rule download: {wildcards.source}"
    shell:
        "{STEP:q} download {wildcards.source:q} {REQUIRE_DATA} 2>&1 | tee {log:q} >&2"
