# Runs the jobs every night. Push the job image to your registry and name it below, then:
#
#   kubectl create secret generic dcks-neo4j --from-env-file=neo4j.env
#   kubectl apply -f docker/cronjob.yaml
#
# neo4j.env holds NEO4J_URI, NEO4J_USERNAME and NEO4J_PASSWORD.
apiVersion: v1
kind: ConfigMap
metadata:
  name: dcks-jobs
data:
  jobs.toml: |
    [jobs.rings]
    labels = ["Account"]
    types = ["PAID"]
    key = "name"
    write_label = "FraudRing"
    write_property = "ring"
    stable = true
---
apiVersion: batch/v1
kind: CronJob
metadata:
  name: dcks
spec:
  schedule: "0 3 * * *"
  timeZone: Etc/UTC
  concurrencyPolicy: Forbid
  jobTemplate:
    spec:
      backoffLimit: 2
      activeDeadlineSeconds: 3600
      template:
        spec:
          restartPolicy: Never
          automountServiceAccountToken: false
          containers:
            - name: dcks
              image: registry.example.com/dcks-neo4j:0.1.0
              args: [run, /etc/dcks/jobs.toml]
              envFrom:
                - secretRef:
                    name: dcks-neo4j
              volumeMounts:
                - name: jobs
                  mountPath: /etc/dcks
                  readOnly: true
              resources:
                requests:
                  cpu: "1"
                  memory: 1Gi
                limits:
                  memory: 4Gi
              securityContext:
                runAsNonRoot: true
                runAsUser: 10001
                readOnlyRootFilesystem: true
                allowPrivilegeEscalation: false
                capabilities:
                  drop: [ALL]
                seccompProfile:
                  type: RuntimeDefault
          volumes:
            - name: jobs
              configMap:
                name: dcks-jobs
