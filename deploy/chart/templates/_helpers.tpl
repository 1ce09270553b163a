{{/* Short enough to take "-coordinator" and stay a valid name. */}}
{{- define "tailgrid.name" -}}
{{ .Release.Name | trunc 40 | trimSuffix "-" }}
{{- end }}

{{- define "tailgrid.labels" -}}
app.kubernetes.io/name: tailgrid
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end }}

{{/* The Secrets that a role reads as files, as JSON: the name of each by its folder. */}}
{{- define "tailgrid.secretFolders" -}}
{{- $folders := dict "redis-ca" .secrets.redisCa }}
{{- if eq .role "coordinator" }}
{{- $tokens := required "secrets.tokens must name a Secret" .secrets.tokens }}
{{- $folders = merge $folders (dict "tokens" $tokens "tls" .secrets.tls "webhooks" .secrets.webhooks) }}
{{- end }}
{{- range $folder, $secret := $folders }}{{ if not $secret }}{{ $_ := unset $folders $folder }}{{ end }}{{ end }}
{{- toJson $folders }}
{{- end }}
