using Fleet.Contracts;
using Fleet.Formats.Binding;

namespace Fleet.Gateway.Resources;

/// <summary>The body of a request that makes a key.</summary>
internal sealed class NewKey : Document
{
    public required string Fleet { get; set; }

    public required Role Role { get; set; }

    public string Name { get; set; } = "";

    internal AccessKey ToKey()
    {
        if (Role == Role.Admin)
        {
            throw At.Field("role").Expected("operator, viewer or device", "admin");
        }

        return new AccessKey(Ids.New(), Role, Ids.Checked(Fleet, At.Field("fleet")), Ids.CheckedText(Name, At.Field("name")));
    }
}

/// <summary>A key that has just been made. This is the only time that its secret is shown.</summary>
internal sealed record IssuedKey(string Id, Role Role, string Fleet, string Name, string Key);
