using Fleet.Contracts;
using Fleet.Formats.Binding;

namespace Fleet.Gateway.Resources;

internal sealed class NewKey : Document
{
    public required string Fleet { get; set; }

    public required Role Role { get; set; }

    public string Name { get; set; } = "";

    internal AccessKey ToKey() => new(
        Ids.New(),
        Role != Role.Admin ? Role : throw At.Field("role").Expected("operator, viewer or device", "admin"),
        Ids.Checked(Fleet, At.Field("fleet")),
        Ids.CheckedText(Name, At.Field("name")));
}

/// <summary>A key that has just been made. This is the only time that its secret is shown.</summary>
internal sealed record IssuedKey(string Id, Role Role, string Fleet, string Name, string Key);
