"""Runs the checks of `imperal validate`, without that command's own dependencies."""
import json
import os


def validate(extension, folder):
    from imperal_sdk.manifest_schema import validate_manifest_dict
    from imperal_sdk.validator import ValidationIssue, validate_extension
    from imperal_sdk.validator_v1_6_0 import validate_manifest_v1_6_0, validate_source_tree

    issues = [*validate_extension(extension).issues, *validate_source_tree(folder)]
    path = os.path.join(folder, "imperal.json")
    if os.path.exists(path):
        # V8 says only that no manifest was seen.
        issues = [issue for issue in issues if issue.rule != "V8"]
        try:
            with open(path, encoding="utf-8") as file:
                manifest = json.load(file)
        except ValueError as error:
            issues.append(ValidationIssue(rule="M0", level="ERROR", message=f"imperal.json is not JSON: {error}"))
        else:
            for issue in validate_manifest_dict(manifest):
                issue.file = "imperal.json"
                issues.append(issue)
            if isinstance(manifest, dict):
                issues += validate_manifest_v1_6_0(manifest, folder)
    return [
        {
            "rule": issue.rule,
            "level": issue.level,
            "message": issue.message,
            "file": issue.file or "",
            "line": issue.line or 0,
            "fix": issue.fix or "",
        }
        for issue in issues
    ]
