from revax.study.plan import STUDIES, StudyPlans

try:
    study_plans = StudyPlans(project.config.studies)
except InputError as error:
    print(f"revax: {error}", file=sys.stderr)
    sys.exit(2)


rule study:
    """One study file of the user's: fit, tables, figures and page."""
    input:
        unpack(lambda wildcards: study_plans.inputs(wildcards.study)),
    output:
        page=STUDIES / "{study}" / "study.html",
        notebook=STUDIES / "{study}" / "study.ipynb",
        estimates=STUDIES / "{study}" / "tables" / "estimates.csv",
    log:
        "logs/studies/{study}.log",
    threads: 1
    resources:
        mem_mb=1000,
        runtime=20,
    params:
        folder=subpath(output.page, parent=True),
    shell:
        "{sys.executable:q} -P -m revax fit --out {params.folder:q} -- {input.study:q} 2>&1 | tee {log:q} >&2"


rule studies:
    """The files named by --config studies=FILE, or studies=[FILE,FILE]."""
    input:
        study_plans.pages,
